# Trees stand densely in the east of a plot, and grow thicker in the sparse west. How many trees does it take to see that?
#   marklab run configs/examples/slope.yaml
replicates: 200
window: [0, 100, 0, 100]
parameters:
  trees: [50, 100, 200]
  effect: [0.5, 1]
analysis: {statistic: correlation, permutations: 199, r_count: 65}
scenarios:
  - name: slope
    process: {type: poisson, intensity: exp(x / 40), points: trees}
    marks: 30 * exp(effect * (0.5 - x / 100) + normal(0, 0.4))
    null_marks: 30 * exp(normal(0, 0.4))
