# The type I error of the comparison of two groups when they are small. The groups do not differ.
name: few-subjects
replicates: 2000
window: [0, 1, 0, 1]
analysis: {statistic: variogram, weighting: homogeneous, permutations: 199, r_count: 17}
variants:
  signs: {}
  shuffle: {group_null: shuffle}
scenarios:
  - name: equal groups
    parameters: {size: [3, 4, 5, 6, 8]}
    groups: {a: {count: size}, b: {count: size}}
    subjects: count
    patterns: 2
    subject_draws: &draws {own: "normal(0, 0.5)"}
    process: &process {type: poisson, points: 40}
    null_marks: &marks (1 + own) * sin(10 * x) + normal(0, 1)
  - name: against 10
    parameters: {size: [2, 3, 4, 5, 6]}
    groups: {a: {count: size}, b: {count: 10}}
    subjects: count
    patterns: 2
    subject_draws: *draws
    process: *process
    null_marks: *marks
