# Trees crowd on good soil, and grow less among large neighbours.
#   marklab solve configs/examples/crowding.yaml --for trees --between 20,400
replicates: 200
window: [0, 100, 0, 100]
parameters: {trees: [50, 100, 200]}
analysis: {statistic: r-mark, weighting: homogeneous, r_max: 15, r_count: 65, permutations: 199}
variants:
  erl: {}
  integral: {envelope: integral, r_min: 1}
scenarios:
  - name: stand
    fields: {soil: {model: exponential, variance: 0.5, scale: 20}}
    process: {type: poisson, intensity: exp(soil), points: trees}
    columns: {vigour: "gamma(8, 8)"}
    marks: 30 * vigour * exp(-0.08 * neighbour_sum(vigour, 6))
