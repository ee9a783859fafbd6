# Two types of cell: nests of one among scattered cells of the other, against types that are dealt at random.
replicates: 200
window: [0, 1, 0, 1]
analysis: {statistic: "connection:tumour:immune,k-cross:tumour:immune", r_min: 0.02, r_max: 0.2, permutations: 199}
scenarios:
  - name: nests
    parameters: {spread: [0.05, 0.15]}
    process:
      type: union
      parts:
        tumour: {type: thomas, points: 150, parents: 10, scale: spread}
        immune: {type: poisson, points: 100}
    marks: part
    null_marks: {tumour: 3, immune: 2}
