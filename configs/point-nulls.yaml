# The level of the null models csr and poisson. Each null holds in its scenarios, so each rate is a type I error.
name: point-nulls
replicates: 2000
window: [0, 1, 0, 1]
analysis: {null_model: csr, permutations: 39, r_count: 33}
scenarios:
  - {name: csr-l, process: &uniform {type: poisson, points: 100}}
  - {name: csr-g, process: *uniform, analysis: {function: g-function}}
  - {name: csr-f, process: *uniform, analysis: {function: f-function}}
  - {name: csr-j, process: *uniform, analysis: {function: j-function}}
  - {name: csr-combined, process: *uniform, analysis: {function: "l-function,g-function,f-function,j-function"}}
  - name: csr-15-points-in-a-disc
    window: "disc:0,0,1"
    process: {type: poisson, points: 15}
    analysis: {function: "l-function,j-function"}
  - name: csr-box
    window: [0, 1, 0, 1, 0, 0.5]
    process: *uniform
    analysis: {function: "l-function,g-function"}
  - {name: csr-network, network: streets.csv, process: {type: poisson, points: 40}}
  - name: poisson-known
    process: &slope {type: poisson, intensity: "exp(3.2 + 2 * x + y)"}
    analysis: {null_model: poisson, intensity: known, weighting: "inhomogeneous,homogeneous"}
  - name: poisson-fitted
    process: *slope
    analysis: {null_model: poisson, intensity: "model:x,y", weighting: "inhomogeneous,homogeneous"}
  - name: poisson-fitted-g
    process: *slope
    analysis: {null_model: poisson, intensity: "model:x,y", weighting: inhomogeneous, function: g-function}
  - name: poisson-five-terms-for-30-points
    process: {type: poisson, intensity: exp(2 * x), points: 30}
    analysis: {null_model: poisson, intensity: "model:x,y,x^2,y^2,x*y", weighting: "inhomogeneous,homogeneous"}
