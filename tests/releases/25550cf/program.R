# Uses every public name of the release.
library(marklab)
show <- function(...) cat(..., "\n")
options(digits = 9)
stems <- read.csv("stems.csv")
plot <- spatstat.geom::owin(c(0, 10), c(0, 8))
pattern <- spatstat.geom::ppp(stems$x, stems$y, window = plot, marks = stems[c("dbh", "species")])

set.seed(2)
result <- mark_test(pattern, permutations = 39, r_count = 5, keep_permuted = TRUE, threads = 1)
show(class(result), result$points, length(result$warnings), length(capture.output(print(result))) > 0)
show(result$intensity_bandwidth, result$smoothing_bandwidth, result$r)
for (test in result$tests) {
  show(test$mark, test$statistic, test$weighting, test$p_value, test$p_adjusted, test$p_fdr, test$rejected)
  show(test$departures$from, test$departures$to, test$departures$side)
  show(test$observed, test$central, test$lower, test$upper)
}
show(names(as.data.frame(result))[1:12], as.data.frame(result)$observed)
one <- result[mark = "dbh", statistic = "variogram", weighting = "homogeneous"]
show(unlist(spatstat.explore::as.fv(one)[, c("r", "obs", "mmean", "lo", "hi"), drop = TRUE]))
with(permuted_curves(one), show(r, obs, sim_m[, 39]))
pdf(NULL)
plot(result)

slope <- function(x, y) 1 + x
for (intensity in list("voronoi", stems$density, slope, spatstat.geom::as.im(slope, plot))) {
  other <- mark_test(spatstat.geom::setmarks(pattern, stems$dbh), statistic = c("variogram", "r-mark"),
                     permutations = 39, r_count = 5, intensity = intensity, groups = stems$plot, seed = 4)
  show(other$tests[[1]]$mark, other$tests[[1]]$p_value, other$tests[[3]]$observed)
}

with(run_study("study.yaml", "new.h5", replicates = 3, seed = 8, threads = 2, force = TRUE), show(scenario, rate))
show(run_study(study = "study.yaml")$rejected)
show(suppressWarnings(read_study(file = "interrupted.h5"))$replicates)
tests <- read_study("finished.h5", table = "tests")
show(names(tests)[1:13], tests$p_value)
show(inherits(try(mark_test(pattern, r_max = -1), silent = TRUE), "try-error"))
