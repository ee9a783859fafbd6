name: pinned
seed: 6
replicates: 4
window: [0, 1, 0, 1]
keep_curves: true
analysis: {permutations: 19, r_count: 9}
slurm: {time: "00:10:00"}
scenarios:
  - name: network
    network: streets.csv
    process: {type: poisson, intensity: 0.08 + end_distance / 2000}
    marks: x / 50 + normal(0, 1)
    null_marks: normal(5, 1)
    analysis: {statistic: variogram}
  - name: box
    window: [0, 2, 0, 1, 0, 1]
    process: {type: thomas, points: 40, parents: 5, scale: 0.15}
    marks: z + gamma(2, 4)
    analysis: {statistic: correlation, envelope: mad, r_min: 0.05}
  - name: two
    process: &forty {type: poisson, points: 40}
    columns: {b: "gamma(2, 1)"}
    marks: neighbour_mean(b, 0.1) + normal(0, 1)
    analysis: {against: b}
  - name: joint
    process: *forty
    marks: ["x + gamma(2, 1)", "gamma(2, 1)", "gamma(4, 1)"]
    analysis: {joint: composition}
  - name: types
    process:
      type: union
      parts: {tumour: {type: thomas, points: 25, parents: 5, scale: 0.08}, immune: {type: poisson, points: 20}}
    marks: part
    analysis: {statistic: "k-cross:tumour:immune"}
  - name: smooth
    process: *forty
    fields: {soil: {model: exponential, variance: 1, scale: 0.2, grid: 48}}
    marks: soil
    analysis: {null_model: autocorrelated, statistic: r-mark, weighting: homogeneous}
  - name: counts
    process: {type: poisson, points: 60}
    marks: poisson(1 + 4 * x)
    analysis: {null_model: trend, trend_marks: counts, statistic: variogram, weighting: homogeneous}
  - name: estimate
    process: {type: poisson, intensity: 30 + 40 * x}
    truth: pi * r^2
    analysis: {function: k-function, permutations: 0, r_max: 0.2}
