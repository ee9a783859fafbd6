print.mark_test <- function(x, ...) {
  cat(capitalised(x$text))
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

test_title <- function(test, separator) sprintf("%s%sp = %.3g", test_name(test), separator, test$p_value)

permuted_curves <- function(x) {
  if (length(x$tests) != 1) {
    stop("pick one test, as in x[statistic = \"variogram\", weighting = \"inhomogeneous\"]", call. = FALSE)
  }
  test <- x$tests[[1]]
  if (ncol(test$permuted) == 0) stop("run mark_test with keep_permuted = TRUE", call. = FALSE)
  defined <- !is.na(test$central)
  list(r = x$r[defined], obs = test$observed[defined], sim_m = test$permuted[defined, , drop = FALSE])
}
