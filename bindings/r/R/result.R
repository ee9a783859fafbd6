print.mark_test <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

as.data.frame.mark_test <- function(x, row.names = NULL, optional = FALSE, ...) { # nolint: object_name_linter.
  labels <- c("mark", "statistic", "weighting", "p_value", "p_adjusted", "p_fdr", "rejected")
  curves <- c("observed", "central", "lower", "upper")
  do.call(rbind, lapply(x$tests, function(test) data.frame(test[labels], r = x$r, test[curves])))
}

# The tests that match all that is given.
select_tests <- function(x, mark = NULL, statistic = NULL, weighting = NULL) {
  wanted <- c(mark = mark, statistic = statistic, weighting = weighting)
  found <- Filter(function(test) all(unlist(test[names(wanted)]) == wanted), x$tests)
  if (length(found) == 0) stop("the result has no test of ", paste(wanted, collapse = ", "), call. = FALSE)
  found
}

as.fv.mark_test <- function(x) { # nolint: object_name_linter.
  if (length(x$tests) > 1) {
    message("This is the first of ", length(x$tests), " tests. Pick another as in as.fv(x[statistic = \"variogram\"]).")
  }
  test <- x$tests[[1]]
  curves <- spatstat.explore::fv(
    data.frame(r = x$r, obs = test$observed, mmean = test$central, lo = test$lower, hi = test$upper),
    argu = "r", ylab = quote(c(r)), valu = "obs", fmla = . ~ r, alim = range(x$r),
    labl = c("r", "hat(%s)[obs](r)", "bar(%s)(r)", "hat(%s)[lo](r)", "hat(%s)[hi](r)"),
    desc = c("distance", "observed %s", "mean of %s over all labellings", "lower envelope", "upper envelope"),
    unitname = x$units, fname = "c"
  )
  if (!all(is.na(test$lower)) && !all(is.na(test$upper))) spatstat.explore::fvnames(curves, ".s") <- c("lo", "hi")
  curves
}

`[.mark_test` <- function(x, mark = NULL, statistic = NULL, weighting = NULL) {
  x$tests <- select_tests(x, mark, statistic, weighting)
  x$text <- paste0(vapply(x$tests, test_title, "", separator = ", "), "\n", collapse = "")
  x
}

test_title <- function(test, separator) {
  mark <- if (nzchar(test$mark)) paste0(test$mark, ", ") else ""
  sprintf("%s%s %s%sp = %.3g", mark, test$weighting, test$statistic, separator, test$p_value)
}

permuted_curves <- function(x) {
  if (length(x$tests) != 1) {
    stop("pick one test, as in x[statistic = \"variogram\", weighting = \"inhomogeneous\"]", call. = FALSE)
  }
  test <- x$tests[[1]]
  if (ncol(test$permuted) == 0) stop("run mark_test with keep_permuted = TRUE", call. = FALSE)
  defined <- !is.na(test$central)
  list(r = x$r[defined], obs = test$observed[defined], sim_m = test$permuted[defined, , drop = FALSE])
}

plot.mark_test <- function(x, ...) {
  if (length(x$tests) > 1) {
    before <- graphics::par(mfrow = c(min(2, ceiling(length(x$tests) / 2)), 2), mar = c(4, 4, 3, 1))
    on.exit(graphics::par(before))
  }
  for (test in x$tests) plot_test(test, x$r, list(...))
  invisible(x)
}

plot_test <- function(test, r, extra) {
  limits <- range(test[c("observed", "lower", "upper")], na.rm = TRUE)
  defaults <- list(x = range(r), y = limits, type = "n", xlab = "Distance r", ylab = test$statistic, cex.main = 1,
                   main = test_title(test, "\n"))
  do.call(graphics::plot, c(extra, defaults[setdiff(names(defaults), names(extra))]))
  lower <- ifelse(is.na(test$lower), limits[1], test$lower)
  upper <- ifelse(is.na(test$upper), limits[2], test$upper)
  defined <- !is.na(test$lower) | !is.na(test$upper)
  for (run in split(which(defined), cumsum(!defined)[defined])) {
    graphics::polygon(c(r[run], rev(r[run])), c(lower[run], rev(upper[run])), col = "grey85", border = NA)
  }
  graphics::lines(r, test$central, lty = 2)
  graphics::lines(r, test$observed)
  for (k in seq_len(nrow(test$departures))) {
    run <- r >= test$departures$from[k] & r <= test$departures$to[k]
    graphics::lines(r[run], test$observed[run], col = "#d55e00", lwd = 2.5)
  }
}
