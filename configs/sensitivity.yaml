# How the power in the paper's study depends on what the paper leaves open. Each variant changes one choice.
name: sensitivity
replicates: 500
window: [0, 1, 0, 1]
analysis: {leave_one_out: true}
variants:
  paper: {}
  point included: {leave_one_out: false}
  uniform edge: {intensity_edge: uniform}
  known intensity: {intensity: known}
  Voronoi: {intensity: voronoi}
  Ripley: {correction: ripley}
  no correction: {correction: none}
  r_max 0.125: {r_max: 0.125}
  r_max 0.4: {r_max: 0.4}
  smoothing 0.004: {smoothing_bandwidth: 0.004}
  smoothing 0.03: {smoothing_bandwidth: 0.03}
scenarios:
  - name: association-poisson
    process: {type: poisson, intensity: "50 * exp(sin(4*x^2 + 4*y^2))"}
    marks: sin(x^2 + y^2)
    analysis: {statistic: correlation}
  - name: association-lgcp
    process:
      type: lgcp
      mean: log(90) + sin(4*x^2 + 4*y^2) - 1
      covariance: {model: exponential, variance: 1.5, scale: 0.12}
    marks: sin(x^2 + y^2)
    analysis: {statistic: correlation}
  - name: variation-poisson
    process: {type: poisson, intensity: "40 * (x + y + 0.5)^4"}
    marks: uniform(0, 0.5) * sin(sqrt(x^2 + y^2))
    analysis: {statistic: variogram}
  - name: variation-lgcp
    process:
      type: lgcp
      mean: log(200 * (x + y + 0.1))
      covariance: {model: gaussian, variance: 1, scale: 0.1}
    marks: uniform(0, 0.5) * sin(sqrt(x^2 + y^2))
    analysis: {statistic: variogram}
