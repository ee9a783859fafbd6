# Uses the installed R package. The argument is the folder of cases.
suppressMessages(library(spatstat))
library(marklab)
case <- function(name) file.path(commandArgs(trailingOnly = TRUE), name)
fails_with <- function(call, words) grepl(words, tryCatch(call, error = conditionMessage), fixed = TRUE)[1]
observed <- function(...) mark_test(spruces, ..., permutations = 19, seed = 1)$tests[[1]]$observed

for (name in c("longleaf", "polygon")) {
  result <- mark_test(readRDS(case(paste0(name, ".rds"))), seed = 7)
  expected <- jsonlite::fromJSON(case(paste0(name, ".json")))$tests
  for (field in c("p_value", "observed", "central", "lower", "upper")) {
    stopifnot(identical(unlist(lapply(result$tests, `[[`, field)), as.numeric(unlist(expected[[field]]))))
  }
}

draw <- function(seed) {
  set.seed(seed)
  mark_test(spruces, permutations = 99, keep_permuted = TRUE)
}
result <- draw(1)
one <- result[statistic = "variogram", weighting = "homogeneous"]
curves <- permuted_curves(one)
pdf(NULL)
plot(result)
plot(as.fv(one))
slope <- function(x, y) 0.05 + x / 2000
stopifnot(
  identical(result, draw(1)), !identical(result$tests, draw(2)$tests),
  any(grepl("random labelling", capture.output(result))),
  dim(as.data.frame(result)) == c(4 * 513, 12),
  identical(as.fv(one)$obs, one$tests[[1]]$observed),
  dim(curves$sim_m) == c(length(curves$r), 99),
  isTRUE(all.equal(rowMeans(cbind(curves$obs, curves$sim_m)), one$tests[[1]]$central, tolerance = 1e-6)),
  identical(observed(intensity = slope), observed(intensity = slope(spruces$x, spruces$y))),
  isTRUE(all.equal(observed(intensity = as.im(slope, Window(spruces))), observed(intensity = slope), tolerance = 1e-3)),
  !isTRUE(all.equal(observed(), observed(intensity = slope), tolerance = 1e-3)),
  mark_test(amacrine)$tests[[1]]$statistic == "equality",
  length(suppressWarnings(mark_test(finpines, statistic = c("variogram", "isham")))$tests) == 8,
  fails_with(mark_test(spruces, rmax = 3), "Did you mean 'r_max'"),
  fails_with(mark_test(cells), "no marks")
)

rates <- run_study(case("study.yaml"), "out.h5")
stopifnot(
  isTRUE(all.equal(rates$rate, read.csv(case("expected.csv"))$rate)),
  identical(rates, read_study("out.h5")),
  nrow(read_study("out.h5", "tests")) == 120
)

held <- hdf5r::H5File$new("out.h5", mode = "r")
stopifnot(
  identical(read_study("out.h5")$rate, held[["summary/rate"]][]),
  fails_with(hdf5r::H5File$new(case("study.yaml"), mode = "r"), "HDF5-API Errors")
)

system(sprintf("(sleep 1; kill -INT %d) &", Sys.getpid()))
stopped <- tryCatch(run_study(case("study.yaml"), "out.h5", replicates = 1e6), interrupt = function(signal) TRUE)
stopifnot(isTRUE(stopped), suppressWarnings(read_study("out.h5"))$missing > 0)
