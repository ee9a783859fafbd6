name: pinned
seed: 5
replicates: 4
window: [0, 1, 0, 1]
parameters: {size: [40]}
analysis: {permutations: 19, r_count: 9, statistic: variogram}
variants:
  plain: {}
  other: {weighting: inhomogeneous, correction: ripley, intensity_bandwidth: scott}
slurm: {time: "00:10:00"}
scenarios:
  - name: poisson
    process: {type: poisson, intensity: size * (0.5 + x)}
    marks: &slope x + uniform(0, 1)  # The slope.
    null_marks: normal(0, 1)
    published: {replicates: 100, power: {inhomogeneous: 0.5}}
  - name: lgcp
    process: {type: lgcp, mean: log(size), covariance: {model: exponential, variance: 0.5, scale: 0.25}}
    marks: field + intensity / 100
    analysis: {intensity: known}
  - name: thomas
    process: {type: thomas, intensity: size, parents: 10, scale: 0.05}
    fields: {soil: {model: matern, variance: 1, scale: 0.2, smoothness: 1.5}}
    columns: {side: x > 0.5}
    marks: soil + nn_distance
    analysis: {null_model: "within:side"}
  - name: hardcore
    window: plot.wkt
    window_scale: 0.1
    process: {type: hardcore, intensity: size * 1.5, distance: 0.03}
    marks: *slope
    analysis: {null_model: trend, trend_fit: polynomial, trend_degree: 1}
  - name: fixed
    window: bbox
    process: {type: fixed, file: stems.csv, where: {plot: A}}
    marks: dbh + normal(0, 1)
    analysis: {null_model: "within:species"}
  - name: types
    window: hull
    process: {type: fixed, file: stems.csv}
    marks: species
    analysis: {statistic: equality}
  - name: sparse
    process: {type: poisson, intensity: 3}
    marks: x
