# The level and power of random shifts, beside random labelling. The types a and b are independent in all scenarios but
# the last two, in which they prefer the same soil. corner.wkt is a window in the shape of an L.
name: shifts
replicates: 2000
window: [0, 1, 0, 1]
analysis: {statistic: "k-cross:a:b", weighting: homogeneous, r_max: 0.15, r_count: 31, permutations: 99}
variants: {shift: {null_model: shift}, labelling: {}}
scenarios:
  - name: square
    process: &two_clustered
      type: union
      parts:
        a: &clustered {type: thomas, intensity: 150, parents: 30, scale: 0.03}
        b: *clustered
    null_marks: part
  - {name: disc, window: &disc "disc:0.5,0.5,0.56", process: *two_clustered, null_marks: part}
  - {name: corner, window: corner.wkt, process: *two_clustered, null_marks: part}
  - name: box
    window: [0, 1, 0, 1, 0, 1]
    process: *two_clustered
    null_marks: part
  - name: square-rare-type
    process: &one_rare
      type: union
      parts: {a: {type: thomas, intensity: 300, parents: 15, scale: 0.03}, b: {type: poisson, points: 12}}
    null_marks: part
  - {name: disc-rare-type, window: *disc, process: *one_rare, null_marks: part}
  - name: square-regular
    process: &two_regular
      type: union
      parts: {a: &regular {type: hardcore, intensity: 100, distance: 0.05}, b: *regular}
    null_marks: part
  - {name: disc-regular, window: *disc, process: *two_regular, null_marks: part}
  - name: square-wide-clusters
    process: &two_wide
      type: union
      parts: {a: &wide {type: thomas, intensity: 150, parents: 8, scale: 0.12}, b: *wide}
    null_marks: part
  - {name: disc-wide-clusters, window: *disc, process: *two_wide, null_marks: part}
  - name: square-same-soil
    fields: &soil {soil: {model: exponential, variance: 0.3, scale: 0.05}}
    process: &on_soil
      type: union
      parts: {a: &follows {type: poisson, intensity: 130 * exp(soil)}, b: *follows}
    marks: part
  - {name: disc-same-soil, window: *disc, fields: *soil, process: *on_soil, marks: part}
