replicates: 4
window: [0, 1, 0, 1]
parameters: {effect: [1]}
analysis: {statistic: variogram, weighting: homogeneous, permutations: 19, r_count: 9}
scenarios:
  - {name: slope, process: {type: poisson, points: 40}, marks: "effect * x + normal(0, 1)"}
