# The level and power of the comparison of groups. Beside the default, it shows what shuffling the subjects gives, and
# what taking each image as independent would give. In the first three scenarios the subjects differ among themselves,
# and in uneven the smaller group differs more. In the others, the groups differ only in what should not count.
name: groups
replicates: 2000
window: [0, 1, 0, 1]
analysis: {statistic: variogram, weighting: homogeneous, permutations: 99, r_count: 17}
variants:
  subjects: {}
  shuffled: {group_null: shuffle}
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
  - name: fewer-points
    analysis: &sharper {statistic: "variogram,correlation", permutations: 199, r_count: 33}
    groups: {sparse: {n: 50}, dense: {n: 250}}
    subjects: 8
    process: &counted {type: poisson, points: n}
    null_marks: gamma(2, 1)
  - name: fewer-points-and-subjects
    analysis: *sharper
    groups: {sparse: {n: 60, size: 5}, dense: {n: 180, size: 15}}
    subjects: size
    process: *counted
    null_marks: gamma(2, 1)
  - name: fewer-points-skewed
    analysis: *sharper
    groups: {sparse: {n: 50}, dense: {n: 200}}
    subjects: 8
    process: *counted
    null_marks: exp(normal(0, 1))
  - name: fewer-points-of-a-rare-type
    analysis: {statistic: "k-cross:A:B", permutations: 199, r_count: 129}
    groups: {sparse: {n: 30}, dense: {n: 200}}
    subjects: 8
    process: *counted
    null_marks: {A: 1, B: 3}
  - name: smaller-windows
    analysis: {statistic: "variogram,correlation", permutations: 199, r_count: 33, r_max: 0.25}
    groups: {small: {side: 1}, large: {side: 2}}
    subjects: 8
    window: [0, side, 0, side]
    process: {type: poisson, intensity: 60}
    null_marks: gamma(2, 1)
  - name: other-shares
    analysis: {statistic: "connection:T:B,k-cross:T:B"}
    groups: {poor: {share: 0.2}, rich: {share: 0.3}}
    subjects: 8
    process: {type: poisson, points: 200}
    null_marks: {T: share, B: 1 - share}
