replicates: 4
window: [0, 1, 0, 1]
script_timeout: 60
analysis: {statistic: variogram, weighting: homogeneous, permutations: 19, r_count: 9}
variants:
  ours: {}
  rival: {script: rival.py}
scenarios:
  - {name: drawn, process: {type: script, file: rival.py}, marks: "size + x"}
