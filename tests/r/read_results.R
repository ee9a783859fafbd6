stem <- commandArgs(trailingOnly = TRUE)
expected <- read.csv(paste0(stem, ".csv"))
file <- hdf5r::H5File$new(paste0(stem, ".h5"), mode = "r")
tests <- file[["tests"]][]
stopifnot(
  hdf5r::h5attr(file, "format_version") == 1,
  startsWith(file[["study/text"]]$read(), "name: format-1"),
  identical(file[["summary/scenario"]][], expected$scenario),
  isTRUE(all.equal(file[["summary/rate"]][], expected$rate)),
  tapply(tests$p_value <= 0.05, tests$rate_id, sum, na.rm = TRUE) == expected$rejected,
  dim(file[["by_distance/above"]][, ]) == c(9, nrow(expected)),
  any(grepl("pair", file[["failures"]][]))
)
