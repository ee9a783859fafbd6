# The test's level and power on a network with loops and dead ends, and in a box.
# street-trees.csv and nuclei.csv are the first replicates of network-cox and box-thomas, rounded; streets.csv is made up.
name: spaces
replicates: 2000
analysis: {permutations: 199, r_count: 129}
scenarios:
  - name: network-poisson
    network: streets.csv
    process: {type: poisson, intensity: 0.01 + 0.04 * x / 1000}
    marks: 20 + 10 * x / 1000 + normal(0, 4)
    null_marks: normal(25, 5)
  - name: network-cox
    network: streets.csv
    process: {type: lgcp, mean: log(0.02), covariance: {model: exponential, variance: 0.8, scale: 150}}
    marks: 25 - 3 * field + normal(0, 4)
    null_marks: normal(25, 5)
  - name: box-poisson
    window: [0, 200, 0, 200, 0, 60]
    process: {type: poisson, intensity: 0.0002 * (1.5 - z / 60)}
    marks: 20 - 10 * z / 60 + normal(0, 4)
    null_marks: normal(15, 5)
  - name: box-thomas
    window: [0, 200, 0, 200, 0, 60]
    process: {type: thomas, intensity: 0.00015, parents: 0.00001, scale: 10}
    marks: 10 + nn_distance / 2 + normal(0, 4)
    null_marks: normal(15, 5)
