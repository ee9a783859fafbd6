# marklab's test against one in Python, on a process from spatstat. Run it with --allow-scripts.
replicates: 200
window: [0, 1, 0, 1]
parameters: {effect: [0, 0.1, 0.2]}
analysis: {statistic: r-mark, weighting: homogeneous, permutations: 199}
variants:
  ours: {}
  nearest: {script: nearest.py}
scenarios:
  - name: matern
    process: {type: script, file: matern.R}
    marks: exp(normal(0, 0.4) - effect * neighbours(0.05))
