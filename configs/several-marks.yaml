# The level and power of the tests of two marks, of joint marks and of single points.
# A local test rejects if any point stands out, so its type I error is its false discovery rate.
name: several-marks
replicates: 2000
window: [0, 1, 0, 1]
analysis: {permutations: 99, r_count: 33}
scenarios:
  - name: two-shuffled
    analysis: {against: b}
    process: &points {type: poisson, intensity: 0.5 + x, points: 100}
    columns: {b: "gamma(2, 1)"}
    marks: neighbour_mean(b, 0.06) + normal(0, 1)
    null_marks: b + normal(0, 1)
  - name: two-smooth-shuffled
    analysis: {against: b}
    process: *points
    fields: &rough
      a: {model: exponential, variance: 1, scale: 0.1, grid: 48}
      b: {model: exponential, variance: 1, scale: 0.1, grid: 48}
    null_marks: a
  - name: two-smooth-dealt
    analysis: &dealt {against: b, null_model: autocorrelated}
    process: *points
    fields: *rough
    marks: a + 0.7 * b
    null_marks: a
  - name: two-smoother-dealt
    analysis: *dealt
    process: *points
    fields:
      a: {model: matern, smoothness: 1, variance: 1, scale: 0.2, grid: 48}
      b: {model: matern, smoothness: 2, variance: 1, scale: 0.15, grid: 48}
    null_marks: exp(a)
  - name: two-alike-dealt
    analysis: *dealt
    process: *points
    columns: {b: "gamma(2, 1)"}
    null_marks: b + 0.3 * gamma(2, 1)
  - name: two-smooth-with-a-shared-size
    analysis: *dealt
    process: *points
    fields: &patchy
      f: {model: exponential, variance: 1, scale: 0.1, grid: 48}
      g: {model: exponential, variance: 1, scale: 0.1, grid: 48}
    columns: {size: "normal(0, 1.5)", b: g + size}
    null_marks: f + size
  - name: two-counts-with-a-shared-size
    analysis: *dealt
    process: *points
    fields: *patchy
    columns: {size: "exp(normal(0, 0.8))", b: "poisson(size * exp(g / 2))"}
    null_marks: poisson(3 * size * exp(f / 2))
  - name: two-binary-with-a-shared-size
    analysis: {against: b, null_model: autocorrelated, statistic: "shimatani,correlation"}
    process: *points
    fields: *patchy
    columns: {size: "normal(0, 1.5)", b: g + size > 1}
    null_marks: f + size > 0
  - name: joint-composition
    analysis: {joint: composition}
    process: *points
    fields: {a: {model: exponential, variance: 1, scale: 0.1, grid: 48}}
    marks: ["exp(a) * gamma(2, 1)", "gamma(2, 1)", "gamma(4, 1)"]
    null_marks: ["gamma(2, 1)", "gamma(2, 1)", "gamma(4, 1)"]
  - name: local
    analysis: {local: true, statistic: correlation, weighting: inhomogeneous, permutations: 999, r_count: 9}
    process: {type: poisson, intensity: 0.5 + x, points: 40}
    marks: 10 + 6 * (x > 0.6) * (y > 0.5) + normal(0, 1)
    null_marks: 10 + normal(0, 1)
