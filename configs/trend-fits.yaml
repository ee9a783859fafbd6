# The spline against the cubic as the trend test's fit: the power to find a short-range interaction, and the false
# rejections under trends that are hard to follow.
name: trend-fits
replicates: 1000
window: [0, 1, 0, 1]
analysis: {null_model: trend, statistic: variogram}
variants:
  spline: {}
  cubic: {trend_fit: polynomial}
scenarios:
  - name: interaction-poisson
    process: &poisson {type: poisson, intensity: "40 * (x + y + 0.5)^4"}
    fields: &noise
      noise: {model: exponential, variance: 1, scale: 0.03}
    # The paper's variation marks, with correlated noise of the same mean and variance as its uniform(0, 0.5).
    marks: &interacting (0.25 + noise / sqrt(48)) * sin(sqrt(x^2 + y^2))
  - name: interaction-cox
    process:
      type: lgcp
      mean: log(200 * (x + y + 0.1))
      covariance: {model: gaussian, variance: 1, scale: 0.1}
    fields: *noise
    marks: *interacting
  - name: bump
    process: *poisson
    null_marks: 3 * exp(-((x - 0.6)^2 + (y - 0.5)^2) / (2 * 0.15^2)) + normal(0, 1)
  - name: narrow-bump
    process: *poisson
    null_marks: 3 * exp(-((x - 0.6)^2 + (y - 0.5)^2) / (2 * 0.07^2)) + normal(0, 1)
  - name: steep-spread
    process: *poisson
    null_marks: normal(0, exp(3 * (x + y)))
  - name: faint-noise
    process: *poisson
    null_marks: sin(3 * (x^2 + y^2)) + normal(0, 0.02)
