# The level and power of the comparison of groups, beside what taking each image as independent would give.
# Subjects differ among themselves, and in the scenario uneven the smaller group differs more.
name: groups
replicates: 2000
window: [0, 1, 0, 1]
analysis: {statistic: variogram, weighting: homogeneous, permutations: 99, r_count: 17}
variants:
  subjects: {}
  images: {unit: pattern}
scenarios:
  - name: unequal
    groups: {few: {size: 4, shift: 0}, some: {size: 6, shift: 0}, many: {size: 10, shift: 0}}
    subjects: size
    patterns: 3
    subject_draws: {own: "normal(0, 0.5)"}
    process: &points {type: poisson, points: 40}
    null_marks: &waves (1.5 + own + shift) * sin(9 * x) + normal(0, 1)
  - name: uneven
    groups: {few: {size: 6, spread: 0.6, shift: 0}, many: {size: 14, spread: 0.4, shift: 0}}
    subjects: size
    patterns: 3
    subject_draws: {own: "normal(0, spread)"}
    process: *points
    null_marks: *waves
  - name: effect
    groups: {control: {shift: 0}, treated: {shift: 1.2}}
    subjects: 8
    patterns: 3
    subject_draws: {own: "normal(0, 0.5)"}
    process: *points
    marks: *waves
