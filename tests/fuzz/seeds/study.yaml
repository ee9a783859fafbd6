window: [0, 1, 0, 1]
analysis: &quick {permutations: 19, r_max: 0.2}
scenarios:
  - {name: a, process: {type: poisson, intensity: "9"}, marks: !!str x, analysis: {<<: *quick}}
  - name: b  # Fixed.
    process: {type: fixed, file: stems.csv}
    marks: kind
