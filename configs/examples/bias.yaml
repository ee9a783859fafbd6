# The bias of the inhomogeneous K-function, when it is normalised locally by each of three intensities.
replicates: 500
window: [0, 1, 0, 1]
keep_curves: true
analysis: {function: k-function, normalisation: local, weighting: inhomogeneous, r_max: 0.2, r_count: 65, permutations: 0}
variants:
  known: {intensity: known}
  included: {intensity_bandwidth: cvl, leave_one_out: false}
  left-out: {intensity_bandwidth: scott, leave_one_out: true}
scenarios:
  - {name: slope, process: {type: poisson, intensity: 100 + 200 * x}, truth: pi * r^2}
