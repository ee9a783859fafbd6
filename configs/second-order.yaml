# The bias of the inhomogeneous pair correlation and K on Poisson patterns, with the default normalisation.
# That was tuned on other slopes than these.
name: second-order
replicates: 2000
window: [0, 1, 0, 1]
parameters: {n: [120, 600]}
analysis: {weighting: inhomogeneous, permutations: 0, r_count: 6}
scenarios:
  - name: uniform-g
    analysis: {function: pair-correlation}
    process: {type: poisson, intensity: n}
    truth: 1
  - name: diagonal-g
    analysis: {function: pair-correlation}
    process: {type: poisson, intensity: n * (x + y + 0.1) / 1.1}
    truth: 1
  - name: steep-g
    analysis: {function: pair-correlation}
    process: {type: poisson, intensity: n * (0.2 + 2.4 * y^2)}
    truth: 1
  - name: uniform-k
    analysis: {function: k-function}
    process: {type: poisson, intensity: n}
    truth: pi * r^2
  - name: diagonal-k
    analysis: {function: k-function}
    process: {type: poisson, intensity: n * (x + y + 0.1) / 1.1}
    truth: pi * r^2
  - name: steep-k
    analysis: {function: k-function}
    process: {type: poisson, intensity: n * (0.2 + 2.4 * y^2)}
    truth: pi * r^2
