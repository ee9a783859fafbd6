# Power against the number of points n and the size of the effect, from none (0) to full (1).
name: size-and-effect
replicates: 500
window: [0, 1, 0, 1]
parameters:
  n: [50, 100, 200, 400, 800]
  effect: [0, 0.25, 0.5, 1]
analysis: {statistic: variogram, leave_one_out: true}
scenarios:
  # The paper's variation scenario, with the trend in its marks turned down.
  - name: trend
    process: &poisson {type: poisson, intensity: "n * (x + y + 0.5)^4 / 7.379"}
    marks: uniform(0, 0.5) * sin(sqrt(x^2 + y^2))^effect
  # No trend. The effect is the share of the marks' variance that neighbours have in common.
  - name: interaction
    process: *poisson
    fields:
      shared: {model: exponential, variance: 1, scale: 0.03}
    marks: sqrt(effect) * shared + normal(0, sqrt(1 - effect))
