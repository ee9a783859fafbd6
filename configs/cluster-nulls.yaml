# The level of the two-stage tests of fitted clusters. Each null holds in its scenarios, so each rate is a type I error.
# A test draws 40 patterns in each of 40 stages, which keeps the study short.
name: cluster-nulls
replicates: 2000
window: [0, 1, 0, 1]
analysis: {null_model: thomas, function: g-function, r_max: 0.1, r_count: 31, permutations: 39}
scenarios:
  - {name: thomas-g, process: &clusters {type: thomas, intensity: 150, parents: 25, scale: 0.04}}
  - {name: thomas-l, process: *clusters, analysis: {function: l-function, r_max: 0.25}}
  - {name: thomas-few-tight-clusters, process: {type: thomas, intensity: 60, parents: 8, scale: 0.02}}
  - {name: thomas-no-clusters, process: {type: poisson, points: 100}}
  - name: lgcp-g
    process: &cox {type: lgcp, mean: log(100) - 0.5, covariance: {model: exponential, variance: 1, scale: 0.1}}
    analysis: {null_model: lgcp}
