# The simulation study of Moradi and Eckardt (2025), arXiv:2505.24501.
name: paper
seed: 1
replicates: 100
window: [0, 1, 0, 1]
analysis:
  permutations: 1000
  leave_one_out: true  # The paper does not say; docs/method.md gives the reason.
scenarios:
  - name: association-poisson
    process: {type: poisson, intensity: "50 * exp(sin(4*x^2 + 4*y^2))"}
    marks: sin(x^2 + y^2)
    null_marks: uniform(0, 1)
    analysis: {statistic: correlation}
    published:
      replicates: 100
      power: {inhomogeneous: 1.00, homogeneous: 0.15}
      type_i_error: {inhomogeneous: 0.09, homogeneous: 0.09}

  - name: association-lgcp
    process:
      type: lgcp
      mean: log(90) + sin(4*x^2 + 4*y^2) - 1
      covariance: {model: exponential, variance: 1.5, scale: 0.12}
    marks: sin(x^2 + y^2)
    null_marks: uniform(0, 1)
    analysis: {statistic: correlation}
    published:
      replicates: 100
      power: {inhomogeneous: 0.92, homogeneous: 0.53}
      type_i_error: {inhomogeneous: 0.06, homogeneous: 0.04}

  - name: variation-poisson
    process: {type: poisson, intensity: "40 * (x + y + 0.5)^4"}
    marks: uniform(0, 0.5) * sin(sqrt(x^2 + y^2))
    null_marks: uniform(0, 1)
    analysis: {statistic: variogram}
    published:
      replicates: 100
      power: {inhomogeneous: 0.94, homogeneous: 0.17}
      type_i_error: {inhomogeneous: 0.07, homogeneous: 0.04}

  - name: variation-lgcp
    process:
      type: lgcp
      mean: log(200 * (x + y + 0.1))
      covariance: {model: gaussian, variance: 1, scale: 0.1}
    marks: uniform(0, 0.5) * sin(sqrt(x^2 + y^2))
    null_marks: uniform(0, 1)
    analysis: {statistic: variogram}
    published:
      replicates: 100
      power: {inhomogeneous: 0.98, homogeneous: 0.56}
      type_i_error: {inhomogeneous: 0.07, homogeneous: 0.07}
