# The four scenarios of paper.yaml, with the mark correlation in three versions: through the pair correlation, as in the
# paper, through K, and through J. The short variants show that the homogeneous J gets its power from long distances.
name: paper-j
replicates: 1000
window: [0, 1, 0, 1]
analysis: {permutations: 199, r_count: 65, leave_one_out: true}
variants:
  pair-correlation: {}
  k: {smoothing: cumulative}
  j: {function: j-function}
  k-short: {smoothing: cumulative, r_max: 0.05}
  j-short: {function: j-function, r_max: 0.05}
scenarios:
  - name: association-poisson
    process: {type: poisson, intensity: "50 * exp(sin(4*x^2 + 4*y^2))"}
    marks: sin(x^2 + y^2)
    null_marks: uniform(0, 1)
    analysis: {statistic: correlation}
  - name: association-lgcp
    process:
      type: lgcp
      mean: log(90) + sin(4*x^2 + 4*y^2) - 1
      covariance: {model: exponential, variance: 1.5, scale: 0.12}
    marks: sin(x^2 + y^2)
    null_marks: uniform(0, 1)
    analysis: {statistic: correlation}
  - name: variation-poisson
    process: {type: poisson, intensity: "40 * (x + y + 0.5)^4"}
    marks: uniform(0, 0.5) * sin(sqrt(x^2 + y^2))
    null_marks: uniform(0, 1)
    analysis: {statistic: variogram}
  - name: variation-lgcp
    process:
      type: lgcp
      mean: log(200 * (x + y + 0.1))
      covariance: {model: gaussian, variance: 1, scale: 0.1}
    marks: uniform(0, 0.5) * sin(sqrt(x^2 + y^2))
    null_marks: uniform(0, 1)
    analysis: {statistic: variogram}
