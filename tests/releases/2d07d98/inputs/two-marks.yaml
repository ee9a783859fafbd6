# This release's null model broke the link between a point's two marks.
replicates: 6
window: [0, 1, 0, 1]
analysis: {against: b, null_model: autocorrelated, weighting: homogeneous, permutations: 39, r_count: 9}
scenarios:
  - name: same-point
    process: {type: poisson, points: 50}
    columns: {b: "gamma(2, 1)"}
    null_marks: b + 0.3 * gamma(2, 1)
