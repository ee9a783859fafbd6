# The power of the approximate nulls, and the trends and fields on which they lose their level.
name: null-limits
replicates: 2000
window: [0, 1, 0, 1]
analysis: {null_model: trend, weighting: homogeneous, permutations: 199, r_count: 65}
scenarios:
  - name: patches
    process: &points {type: poisson, points: 400}
    fields: {latent: {model: exponential, variance: 1, scale: 0.03}}
    marks: latent > 0
  - {name: step, process: *points, null_marks: "binomial(1, ifelse(x > 0.45, 0.9, 0.1))"}
  - {name: wave, process: *points, null_marks: "binomial(1, 0.5 + 0.3 * sin(2 * pi * x / 0.3))"}
  - name: very-smooth
    analysis: {null_model: autocorrelated}
    process: {type: poisson, points: 100}
    fields: {level: {model: gaussian, variance: 1, scale: 0.8}}
    null_marks: 10 + level
