# Compares marklab's Strauss patterns with spatstat's exact ones, and prints results/strauss/README.md.
suppressMessages(library(spatstat))
program <- commandArgs(trailingOnly = TRUE)
set.seed(1)
patterns <- 1000
study <- tempfile(fileext = ".yaml")

summary_of <- function(x, y, distance) {
  c(points = length(x), pairs = sum(dist(cbind(x, y)) < distance), nearest = 1000 * mean(nndist(x, y)))
}

from_marklab <- function(size, gamma, distance, count) {
  writeLines(c(
    "window: [0, 1, 0, 1]", "analysis: {null_model: csr}", sprintf("replicates: %d", count),
    sprintf("scenarios: [{name: a, process: {type: strauss, %s, gamma: %g, distance: %g}}]", size, gamma, distance)
  ), study)
  sapply(seq_len(count), function(k) {
    table <- read.csv(text = system2(program, c("simulate", study, "--scenario a --replicate", k), stdout = TRUE))
    summary_of(table$x, table$y, distance)
  })
}

from_spatstat <- function(draw, distance, count) {
  replicate(count, with(draw(), summary_of(x, y, distance)))
}

print_row <- function(size, gamma, distance, theirs) {
  ours <- from_marklab(size, gamma, distance, min(patterns, ncol(theirs)))
  error <- function(values) sd(values) / sqrt(length(values))
  cells <- sapply(rownames(ours), function(name) {
    both <- sqrt(error(ours[name, ])^2 + error(theirs[name, ])^2)
    if (both == 0) "" else sprintf("%.2f, %.2f (± %.2f)", mean(ours[name, ]), mean(theirs[name, ]), both)
  })
  cat(sprintf("| `%s` | %g | %g | %d | %s |\n", size, gamma, distance, ncol(ours), paste(cells, collapse = " | ")))
}

cat("# strauss

Made by `Rscript results/strauss/convergence.R build/marklab`.

marklab draws a Strauss pattern from a Markov chain, which must run until it has forgotten its start. This study checks
that the chain runs long enough, by comparing marklab's patterns in the unit square with those of spatstat.

spatstat draws its patterns exactly, by a method called coupling from the past. For a row with a fixed number of points,
only those of its patterns are used that happen to have that number. The points of the last row are packed too tightly
for the exact method, so that row uses spatstat's own chain, with a million moves.

Each of the last three columns gives marklab's mean, then spatstat's mean, and in brackets the standard error of their
difference.

| Size | gamma | distance | Patterns | Points | Pairs within the distance | Distance to the nearest point, times 1000 |
|---|--:|--:|--:|--:|--:|--:|
")
for (model in list(c(140, 0.6, 0.05, 100), c(100, 0.2, 0.07, 52), c(200, 0, 0.05, 88))) {
  exact <- from_spatstat(function() rStrauss(model[1], model[2], model[3], expand = FALSE), model[3], 12 * patterns)
  print_row(sprintf("beta: %g", model[1]), model[2], model[3], exact)
  print_row(sprintf("points: %g", model[4]), model[2], model[3], exact[, exact["points", ] == model[4]])
}
tight <- rmhmodel(cif = "strauss", par = list(beta = 1, gamma = 0.05, r = 0.06), w = square(1))
long_chain <- function() rmh(tight, list(n.start = 200), list(p = 1, nrep = 1e6, expand = 1), verbose = FALSE)
print_row("points: 200", 0.05, 0.06, from_spatstat(long_chain, 0.06, 100))
