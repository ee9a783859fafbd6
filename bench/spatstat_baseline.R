# The permutation curves as spatstat's users get them: markcorr or markvario, called once per permutation.
#   Rscript spatstat_baseline.R correlation|variogram PERMUTATIONS PATTERN.csv ...
# For each pattern in the unit square, prints the seconds for one homogeneous test, scaled to 1000 permutations
# (the cost is linear in them). Intensity estimation and the ERL ordering are left out, which favours spatstat.
suppressMessages(library(spatstat))
args <- commandArgs(trailingOnly = TRUE)
estimator <- if (args[1] == "correlation") markcorr else markvario
permutations <- as.integer(args[2])
invisible(estimator(spruces, correction = "translate"))
for (file in args[-(1:2)]) {
  data <- read.csv(file)
  pattern <- ppp(data[[1]], data[[2]], marks = data[[3]], check = FALSE)
  elapsed <- system.time(for (k in seq_len(permutations)) estimator(rlabel(pattern), correction = "translate"))
  cat(elapsed[["elapsed"]] / permutations * 1000, "\n")
}
