# Holds marklab against spatstat, for each thing that both compute.
suppressMessages(library(spatstat))
program <- commandArgs(trailingOnly = TRUE)

# spatstat sums exactly for intensities and K-functions. It bins the distances for the smoothed curves, and puts
# polygons on pixels.
exact <- 1e-5
binned <- 2e-3
pixels <- 1e-2

marklab <- function(command, pattern, ...) {
  rings <- as.polygonal(pattern$window)$bdry
  vertices <- lapply(seq_along(rings), function(k) data.frame(rings[[k]][c("x", "y")], ring = k))
  write.csv(do.call(rbind, vertices), "window.csv", row.names = FALSE)
  write.csv(as.data.frame(pattern), "pattern.csv", row.names = FALSE)
  words <- c(command, "pattern.csv", "--mark marks --window window.csv --format json", ...)
  jsonlite::fromJSON(system2(program, words, stdout = TRUE, stderr = FALSE))
}

agree <- function(what, ours, theirs, tolerance) {
  both <- is.finite(ours) & is.finite(theirs)
  error <- max(abs(ours - theirs)[both]) / max(abs(theirs[both]))
  if (length(ours) != length(theirs) || mean(both) < 0.9 || error > tolerance) {
    stop(sprintf("%s differs by %g", what, error))
  }
  cat(sprintf("%s agrees to %.1g\n", what, error))
}

pick <- function(result, name, statistic = NA, weighting = "homogeneous") {
  curves <- result$curves
  curves$values[[which(curves$`function` == name & curves$statistic %in% statistic & curves$weighting == weighting)]]
}

compare_intensities <- function(name, pattern, tolerance) {
  at_points <- function(...) marklab("maps", pattern, "--at points", ...)
  maps <- at_points()
  sigma <- maps$bandwidth
  agree(paste(name, "bw.CvL"), sigma, as.numeric(bw.CvL(pattern, warn = FALSE)), exact)
  agree(paste(name, "bw.scott"), at_points("--intensity-bandwidth scott")$bandwidth, bw.scott.iso(pattern), exact)
  for (edge in c("jones-diggle", "uniform", "none")) {
    for (leave in c(FALSE, TRUE)) {
      theirs <- density(pattern, sigma, at = "points", leaveoneout = leave, edge = edge != "none",
                        diggle = edge == "jones-diggle")
      ours <- at_points("--intensity-edge", edge, if (leave) "--leave-one-out")$intensity
      agree(paste(name, "density", edge, leave), ours, as.numeric(theirs), tolerance)
    }
  }
  smooth <- function(values) as.numeric(Smooth(pattern %mark% values, sigma, at = "points", leaveoneout = FALSE))
  agree(paste(name, "Smooth"), maps$marks$mean[[1]], smooth(pattern$marks), exact)
  agree(paste(name, "variance"), maps$marks$variance[[1]], smooth(pattern$marks^2) - smooth(pattern$marks)^2, exact)
  agree(paste(name, "dirichletAreas"), 1 / at_points("--intensity voronoi --voronoi-retention 1")$intensity,
        tile.areas(dirichlet(pattern)), 1e-4)
  maps$intensity
}

compare_mark_curves <- function(name, pattern, ours, correction, tolerance) {
  theirs <- function(estimator, ...) {
    estimator(pattern, r = ours$r, correction = correction, ...)[[3]]
  }
  check <- function(statistic, values) {
    agree(paste(name, correction, statistic), pick(ours, "mark-correlation", statistic), values, tolerance)
  }
  check("correlation", theirs(markcorr))
  check("variogram", theirs(markvario) / var(pattern$marks))
  check("r-mark", theirs(Emark) / mean(pattern$marks))
  check("differentiation", theirs(markcorr, f = function(a, b) 1 - pmin(a, b) / pmax(a, b)) * (1 - 1 / pattern$n))
}

compare_second_order <- function(name, pattern, ours, correction, lambda, tolerance) {
  # spatstat's r must not fall on a distance in the data, where it counts a pair as outside.
  r <- ours$r * (1 + 2e-9)
  check <- function(what, found, estimate, limit, keep = TRUE) {
    agree(paste(name, correction, what), found[keep], estimate[[3]][keep], limit)
  }
  check("Kest", pick(ours, "k-function"), Kest(pattern, r = r, correction = correction), tolerance)
  check("Kinhom", pick(ours, "k-function", NA, "inhomogeneous"),
        Kinhom(pattern, lambda, r = r, correction = correction, renormalise = FALSE), tolerance)
  check("Kmark", pick(ours, "k-function", "correlation") * (1 - 1 / pattern$n),
        Kmark(pattern, r = r, correction = correction), tolerance)
  h <- ours$smoothing$bandwidth
  check("pcf", pick(ours, "pair-correlation"),
        pcf(pattern, r = r, correction = correction, kernel = "gaussian", bw = h), max(binned, tolerance),
        r > h & r < max(r) - 4 * h)
  check("pcfinhom", pick(ours, "pair-correlation", NA, "inhomogeneous"),
        pcfinhom(pattern, lambda, r = r, correction = correction, kernel = "gaussian", bw = h, renormalise = FALSE),
        max(binned, tolerance), r > h & r < max(r) - 4 * h)
}

patterns <- list(
  longleaf = longleaf, spruces = spruces,
  demopat = demopat %mark% (1 + demopat$x / 1e4 + seq_len(demopat$n) %% 3)
)
for (name in names(patterns)) {
  pattern <- patterns[[name]]
  rectangle <- is.rectangle(pattern$window)
  spatstat.options(npixel = 1024) # The gap to spatstat's intensity in a polygon halves with each doubling.
  lambda <- compare_intensities(name, pattern, if (rectangle) exact else pixels)
  spatstat.options(npixel = 512)
  for (correction in c("translate", "isotropic")) {
    ours <- marklab("curves", pattern, "--statistic correlation,variogram,r-mark,differentiation",
                    "--normalisation local --correction", if (correction == "translate") "translation" else "ripley")
    on_pixels <- !rectangle && correction == "translate"
    compare_mark_curves(name, pattern, ours, correction, if (on_pixels) pixels else binned)
    compare_second_order(name, pattern, ours, correction, lambda, if (on_pixels) pixels else exact)
  }
}

ours <- marklab("curves", amacrine, "--statistic equality,connection:on:off")
agree("amacrine markcorr", pick(ours, "mark-correlation", "equality"),
      markcorr(amacrine, r = ours$r, correction = "translate")$trans, binned)
agree("amacrine markconnect", pick(ours, "mark-correlation", "connection:on:off"),
      markconnect(amacrine, "on", "off", r = ours$r, correction = "translate")$trans, binned)
