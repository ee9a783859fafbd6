# The trend test's type I error for discrete marks, which are independent given the locations.
# The null was tuned on other trends than these.
name: discrete-trend
replicates: 2000
window: [0, 1, 0, 1]
parameters: {n: [100, 400]}
analysis: {null_model: trend, permutations: 99, r_count: 65, r_max: "min(0.25, 4 / sqrt(n))"}
scenarios:
  - name: binary-flat
    process: &points {type: poisson, intensity: n}
    columns: &flat {p: "0.35"}
    null_marks: "binomial(1, p)"
  - name: types-flat
    process: *points
    columns: *flat
    null_marks: {a: p, b: (1 - p) * (0.3 + 0.4 * y), c: (1 - p) * (0.7 - 0.4 * y)}
  - name: poisson-flat
    process: *points
    columns: *flat
    null_marks: poisson(4 * p)
  - name: overdispersed-flat
    process: *points
    columns: *flat
    null_marks: "negative_binomial(4 * p, 1)"
  - name: binary-sloping
    parameters: {n: [100, 400, 2000]}
    process: *points
    columns: &sloping {p: "1 / (1 + exp(2.5 * (1 - x - y)))"}
    null_marks: "binomial(1, p)"
  - name: types-sloping
    process: *points
    columns: *sloping
    null_marks: {a: p, b: (1 - p) * (0.3 + 0.4 * y), c: (1 - p) * (0.7 - 0.4 * y)}
  - name: poisson-sloping
    process: *points
    columns: *sloping
    null_marks: poisson(4 * p)
  - name: overdispersed-sloping
    process: *points
    columns: *sloping
    null_marks: "negative_binomial(4 * p, 1)"
  - name: binary-rare
    process: *points
    columns: &rare {p: "0.03 * exp(1.3 * y)"}
    null_marks: "binomial(1, p)"
  - name: types-rare
    process: *points
    columns: *rare
    null_marks: {a: p, b: (1 - p) * (0.3 + 0.4 * y), c: (1 - p) * (0.7 - 0.4 * y)}
  - name: poisson-rare
    parameters: {n: [100, 400, 2000]}
    process: *points
    columns: *rare
    null_marks: poisson(4 * p)
  - name: overdispersed-rare
    process: *points
    columns: *rare
    null_marks: "negative_binomial(4 * p, 1)"
  - name: binary-bumped
    process: *points
    columns: &bumped {p: "0.1 + 0.75 * exp(-((x - 0.35)^2 + (y - 0.6)^2) / (2 * 0.2^2))"}
    null_marks: "binomial(1, p)"
  - name: types-bumped
    parameters: {n: [100, 400, 2000]}
    process: *points
    columns: *bumped
    null_marks: {a: p, b: (1 - p) * (0.3 + 0.4 * y), c: (1 - p) * (0.7 - 0.4 * y)}
  - name: poisson-bumped
    process: *points
    columns: *bumped
    null_marks: poisson(4 * p)
  - name: overdispersed-bumped
    parameters: {n: [100, 400, 2000]}
    process: *points
    columns: *bumped
    null_marks: "negative_binomial(4 * p, 1)"
