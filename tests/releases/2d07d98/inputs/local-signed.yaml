# This release reported the wrong side for a test function that can be negative.
replicates: 6
window: [0, 1, 0, 1]
analysis: {local: true, statistic: shimatani, alternative: greater, weighting: homogeneous, smoothing: cumulative,
           permutations: 199, r_count: 5}
scenarios:
  - {name: slope, process: {type: poisson, points: 25}, marks: "x + normal(0, 0.05)"}
