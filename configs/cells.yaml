# A simulated trial with images of cells, for the manual. In treated patients the marker ki67 follows the niche more
# closely. cd8 marks cells near the niche in all patients, and cd20 has patches of its own.
#   marklab simulate configs/cells.yaml --scenario trial > cells.csv
#   marklab solve configs/cells.yaml --for patients --between 3,20 --out patients.h5
replicates: 200
window: [0, 500, 0, 500]
parameters: {patients: 8}
analysis: {statistic: variogram, weighting: homogeneous, r_max: 60, r_count: 33, permutations: 199}
scenarios:
  - name: trial
    groups: {control: {shift: 0}, treated: {shift: 0.6}}
    subjects: patients
    patterns: 3
    subject_draws: {own: "normal(0, 0.25)"}
    fields:
      niche: {model: exponential, variance: 1, scale: 30, grid: 64}
      follicle: {model: exponential, variance: 1, scale: 50, grid: 64}
    process: {type: poisson, points: 300}
    columns:
      ki67: 5 + 0.7 * exp(own + shift) * niche + normal(0, 1)
      cd8: 5 + niche + normal(0, 1)
      cd20: 5 + follicle + normal(0, 0.5)
    marks: ki67
