# The trend test's type I error. In every scenario the marks are independent given the locations, so each
# rejection is a false one. The processes are the paper's two for variation, scaled to about n points.
name: trend-calibration
replicates: 2000
window: [0, 1, 0, 1]
parameters:
  n: [100, 300, 1000]
analysis: {null_model: trend, statistic: variogram, permutations: 199}
scenarios:
  - name: none-poisson
    process: &poisson {type: poisson, intensity: "n * (x + y + 0.5)^4 / 7.379"}
    null_marks: &none normal(0, 1)
  - name: none-cox
    process: &cox
      type: lgcp
      mean: log(n * (x + y + 0.1) / 1.1) - 0.5
      covariance: {model: gaussian, variance: 1, scale: 0.1}
    null_marks: *none
  - name: mean-poisson
    process: *poisson
    null_marks: &mean sin(x^2 + y^2) + normal(0, 0.2)
  - {name: mean-cox, process: *cox, null_marks: *mean}
  - name: spread-poisson
    process: *poisson
    null_marks: &spread normal(0, 0.5 + x + y)
  - {name: spread-cox, process: *cox, null_marks: *spread}
  - name: both-poisson
    process: *poisson
    null_marks: &both uniform(0, 0.5) * sin(sqrt(x^2 + y^2))
  - {name: both-cox, process: *cox, null_marks: *both}
  - name: bump-poisson
    process: *poisson
    null_marks: &bump 3 * exp(-((x - 0.6)^2 + (y - 0.5)^2) / (2 * 0.15^2)) + normal(0, 1)
  - {name: bump-cox, process: *cox, null_marks: *bump}
  - name: skewed-poisson
    process: *poisson
    null_marks: &skewed exp(0.5 * (x + y) + normal(0, 0.75))
  - {name: skewed-cox, process: *cox, null_marks: *skewed}
