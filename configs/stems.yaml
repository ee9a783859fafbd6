# The model behind stems.csv: a stand that thickens to the east, where a stem is thinner the closer its neighbour.
#   marklab simulate configs/stems.yaml --scenario stand
# stems.csv rounds that output, and calls the mark dbh.
name: stems
window: [0, 100, 0, 80]
scenarios:
  - name: stand
    process: {type: poisson, intensity: 0.012 + 0.0006 * x}
    marks: 40 * exp(normal(0, 0.25) - 0.005 * x) * (1 - 0.6 * exp(-nn_distance / 2))
    null_marks: 25 * exp(normal(0, 0.3))
