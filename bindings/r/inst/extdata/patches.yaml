# Trees grow thicker towards the east, and neighbours share patches of good or poor growth.
# How many trees does it take to see the patches behind the trend?
replicates: 100
window: [0, 100, 0, 100]
parameters: {trees: [60, 120, 240, 480]}
analysis: {null_model: trend, statistic: variogram, r_max: 15, r_count: 33, permutations: 99}
scenarios:
  - name: stand
    fields: {patch: {model: exponential, variance: 1, scale: 5, grid: 64}}
    process: {type: poisson, intensity: exp(-x / 100), points: trees}
    marks: 25 + 0.1 * x + 4 * patch + normal(0, 3)
    null_marks: 25 + 0.1 * x + normal(0, 5)
