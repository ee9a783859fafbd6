# Compares shortest paths and Ang's weights with those of spatstat.linnet. The argument is the program.
suppressMessages(library(spatstat))
program <- commandArgs(trailingOnly = TRUE)
save_table <- function(table, file) write.csv(lapply(table, sprintf, fmt = "%.17g"), file, row.names = FALSE)
set.seed(1)

loops <- as.linnet(chicago)
networks <- list(simplenet, loops, as.linnet(dendrite), thinNetwork(loops, retainedges = runif(503) < 0.7))
for (network in networks) {
  network <- as.linnet(network, sparse = FALSE)
  points <- runiflpp(80, network)
  save_table(network$lines$ends, "lines.csv")
  save_table(coords(points)[c("x", "y")], "points.csv")
  distances <- pairdist(points)
  r_max <- diameter(Frame(network)) / 2
  close <- which(distances <= r_max & row(distances) != col(distances), arr.ind = TRUE)
  places <- countends(network, points[close[, 1]], distances[close], toler = 1e-9)
  for (correction in c("none", "ang")) {
    curves <- read.csv(text = system2(program, c(
      "curves points.csv --network lines.csv --weighting homogeneous --format csv --r-count 2000",
      "--r-max", sprintf("%.17g", r_max), "--correction", correction
    ), stdout = TRUE, stderr = FALSE))
    found <- curves[curves$function. == "k-function", ]
    # Each pair is a step of the K-function, at its distance and as high as its weight.
    weights <- if (correction == "ang") 1 / places else rep(1, nrow(close))
    expected <- vapply(found$r, function(r) sum(weights[distances[close] <= r]), 0) * volume(network) / (80 * 79)
    stopifnot(max(abs(found$value - expected)) < 1e-9 * max(expected))
    cat("agrees\n")
  }
}
