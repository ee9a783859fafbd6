# The groups are not in alphabetical order, and the test is one-sided.
replicates: 6
window: [0, 1, 0, 1]
analysis: {statistic: variogram, weighting: homogeneous, permutations: 39, r_count: 9}
variants:
  either: {}
  greater: {alternative: greater}
  images: {unit: pattern}
scenarios:
  - name: trial
    groups: {treated: {shift: 2}, control: {shift: 0}}
    subjects: 5
    patterns: 2
    subject_draws: {own: "normal(0, 0.2)"}
    process: {type: poisson, points: 30}
    marks: (own + shift) * sin(9 * x) + normal(0, 1)
    null_marks: own * sin(9 * x) + normal(0, 1)
