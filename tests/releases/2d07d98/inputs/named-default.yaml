# In this release, naming the default bandwidth selected the local normalisation.
replicates: 6
window: [0, 1, 0, 1]
analysis: {function: pair-correlation, weighting: inhomogeneous, intensity_bandwidth: cvl, permutations: 0, r_count: 9}
scenarios:
  - {name: slope, process: {type: poisson, intensity: 40 + 80 * x}, truth: "1"}
