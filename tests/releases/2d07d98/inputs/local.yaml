replicates: 6
window: [0, 1, 0, 1]
analysis: {local: true, statistic: variogram, weighting: homogeneous, smoothing: cumulative, permutations: 199, r_count: 5}
scenarios:
  - {name: patch, process: {type: poisson, points: 25}, marks: "6 * (x > 0.6) + normal(0, 1)"}
