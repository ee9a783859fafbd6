# The model behind slide.csv: a small slide of tissue, 1000 by 1000 micrometres, on which large cells lie together.
# Every count rises with the cell's volume. Only G03, G08, G11, G15, G19 and G22 also have a pattern of their own.
#   marklab simulate configs/slide.yaml --scenario slide
# slide.csv rounds the coordinates, keeps only volume and the counts, and calls the control probes Blank-01 and so on.
name: slide
window: [0, 1000, 0, 1000]
scenarios:
  - name: slide
    fields:
      growth: {model: gaussian, variance: 1, scale: 150}
      layer: {model: gaussian, variance: 1, scale: 200}
      patches: {model: gaussian, variance: 1, scale: 60}
      specks: {model: gaussian, variance: 1, scale: 30}
    process: {type: poisson, points: 1500}
    columns:
      volume: round(500 * exp(0.35 * growth + normal(0, 0.3)))
      yield: volume / 500
      G01: poisson(4 * yield)
      G02: poisson(0.3 * yield)
      G03: poisson(3 * yield * exp(0.5 * layer))
      G04: poisson(2 * yield)
      G05: poisson(1 * yield)
      G06: poisson(6 * yield)
      G07: poisson(0.5 * yield)
      G08: poisson(1 * yield * exp(0.5 * layer))
      G09: poisson(1.5 * yield)
      G10: poisson(3 * yield)
      G11: poisson(2 * yield * exp(0.5 * patches))
      G12: poisson(0.8 * yield)
      G13: poisson(0.2 * yield)
      G14: poisson(2.5 * yield)
      G15: poisson(0.5 * yield * exp(0.6 * patches))
      G16: poisson(1 * yield)
      G17: poisson(5 * yield)
      G18: poisson(0.4 * yield)
      G19: poisson(1.5 * yield * exp(0.6 * specks))
      G20: poisson(1.2 * yield)
      G21: poisson(2 * yield)
      G22: poisson(1 * yield * exp(0.3 * layer))
      G23: poisson(0.6 * yield)
      G24: poisson(3.5 * yield)
      Blank01: poisson(0.1 * yield)
      Blank02: poisson(0.1 * yield)
      Blank03: poisson(0.1 * yield)
      Blank04: poisson(0.1 * yield)
    marks: G03
