# Tests of the points themselves, as spatstat's users run them. It also exports the redwoods.
#   Rscript envelope_baseline.R REDWOOD.csv
# Prints the seconds for L and for J on Longleaf with 1000 simulations, and for a two-stage test of a Thomas fit to the
# redwoods with 99 by 99. Each has marklab's edge correction.
suppressMessages(library(spatstat))
write.csv(coords(redwood), commandArgs(trailingOnly = TRUE), row.names = FALSE)
pines <- unmark(longleaf)
seconds <- function(work) system.time(work)[["elapsed"]]
against_csr <- function(estimator, correction, simulations) {
  envelope(pines, estimator, nsim = simulations, fix.n = TRUE, correction = correction, verbose = FALSE)
}
invisible(against_csr(Lest, "translate", 3))
cat(
  seconds(against_csr(Lest, "translate", 1000)),
  seconds(against_csr(Jest, "rs", 1000)),
  seconds(bits.test(kppm(redwood, ~1, "Thomas"), Lest, correction = "translate", nsim = 99, verbose = FALSE)),
  "\n"
)
