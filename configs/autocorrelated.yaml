# The level and power of the null model autocorrelated. Only in the last two scenarios are the points placed with
# regard to their marks. The null was tuned on other fields than these.
name: autocorrelated
replicates: 2000
window: [0, 1, 0, 1]
analysis: {null_model: autocorrelated, permutations: 99, r_count: 65}
scenarios:
  - name: rough-short
    fields: {level: {model: exponential, scale: 0.07, variance: 1}}
    process: {type: poisson, intensity: 1, points: 100}
    null_marks: 10 + level
  - name: rough-long
    fields: {level: {model: exponential, scale: 0.25, variance: 1}}
    process: {type: poisson, intensity: 1, points: 100}
    null_marks: 10 + level + normal(0, 0.3)
  - name: middling-skewed
    fields: {level: {model: matern, smoothness: 1, scale: 0.12, variance: 1}}
    process: {type: poisson, intensity: 1, points: 100}
    null_marks: exp(level)
  - name: smooth-long
    fields: {level: {model: matern, smoothness: 2, scale: 0.25, variance: 1}}
    process: {type: poisson, intensity: 1, points: 100}
    null_marks: 10 + level
  - name: smoothest-counts
    fields: {level: {model: gaussian, scale: 0.12, variance: 1}}
    process: {type: poisson, intensity: 0.2 + x, points: 100}
    null_marks: poisson(exp(2 + level / 2))
  - name: box
    window: [0, 1, 0, 1, 0, 1]
    fields: {level: {model: exponential, scale: 0.3, grid: 12, variance: 1}}
    process: {type: poisson, intensity: 1, points: 100}
    null_marks: 10 + level
  - name: preferential-rough
    fields: {level: {model: exponential, scale: 0.1, variance: 1}}
    process: {type: poisson, intensity: exp(level), points: 100}
    marks: 10 + level
  - name: preferential-smooth
    fields: {level: {model: matern, smoothness: 2, scale: 0.2, variance: 1}}
    process: {type: poisson, intensity: exp(level), points: 100}
    marks: 10 + level
