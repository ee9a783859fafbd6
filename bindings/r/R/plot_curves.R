# The plots of curves with their envelopes: of a test, of the user's own curves, and of a comparison of groups.

envelope_columns <- c("r", "observed", "central", "lower", "upper", "departure", "p_value")

# `curves` has observed, central, lower and upper. A one-sided envelope reaches to the edge on its open side.
draw_envelope <- function(r, curves, is_outside, extra, ...) {
  limits <- limits_of(curves[c("observed", "lower", "upper")])
  start_panel(extra, x = range(r), y = limits, xlab = "Distance r", ...)
  lower <- ifelse(is.finite(curves$lower), curves$lower, limits[1])
  upper <- ifelse(is.finite(curves$upper), curves$upper, limits[2])
  defined <- is.finite(curves$lower) | is.finite(curves$upper)
  for (run in split(which(defined), cumsum(!defined)[defined])) {
    graphics::polygon(c(r[run], rev(r[run])), c(lower[run], rev(upper[run])), col = "grey85", border = NA)
  }
  graphics::lines(r, curves$central, lty = 2)
  graphics::lines(r, curves$observed)
  outside <- ifelse(is_outside, curves$observed, NA)
  graphics::lines(r, outside, col = vermilion, lwd = 2.5)
  # A line cannot show a departure at a single distance.
  graphics::points(r, outside, col = vermilion, pch = 16, cex = 0.4)
}

# Each subset has distances of its own, so each test takes them along.
test_panels <- function(result, group = "") lapply(result$tests, c, list(r = result$r, group = group))

draw_tests <- function(tests, extra) {
  draw_panels(tests, function(test) {
    is_outside <- vapply(test$r, function(r) any(test$departures$from <= r & r <= test$departures$to), NA)
    # The name of a subset makes the first line too long for a panel, so it goes beside the p-value.
    title <- test_title(test[names(test) != "group"], if (nzchar(test$group)) paste0("\n", test$group, ", ") else "\n")
    draw_envelope(test$r, test, is_outside, extra, ylab = test$statistic, main = title)
  })
}

plot.mark_test <- function(x, ...) {
  draw_tests(test_panels(x), list(...))
  invisible(x)
}

plot.mark_test_list <- function(x, ...) {
  draw_tests(do.call(c, unname(Map(test_panels, x, names(x)))), list(...))
  invisible(x)
}

plot.marklab_envelope <- function(x, ...) {
  if (!has_columns(x, envelope_columns)) {
    return(NextMethod())
  }
  draw_panels(split_rows(x, NULL), function(rows) {
    title <- sprintf("p = %.3g", rows$p_value[1])
    draw_envelope(rows$r, rows, nzchar(rows$departure), list(...), ylab = "Curve", main = title)
  })
  invisible(x)
}

# Each test and pair of groups has two panels: the groups' mean curves, and the curve of t that was tested.
plot.marklab_comparison <- function(x, ...) {
  labels <- c("mark", "statistic", "weighting", "first", "second")
  if (!has_columns(x, c(labels, envelope_columns, "mean_first", "mean_second"))) {
    return(NextMethod())
  }
  groups <- unique(c(x$second, x$first))
  colours <- colours_for(length(groups))
  draw_means <- function(rows) {
    means <- cbind(rows$mean_first, rows$mean_second)
    start_panel(list(...),
      x = range(rows$r), y = limits_of(means), xlab = "Distance r", ylab = paste("Mean", rows$statistic[1]),
      main = test_name(rows)
    )
    graphics::matlines(rows$r, means, col = colours[match(c(rows$first[1], rows$second[1]), groups)], lty = 1, lwd = 2)
  }
  draw_difference <- function(rows) {
    title <- sprintf("%s minus %s\np = %.3g", rows$first[1], rows$second[1], rows$p_value[1])
    if (length(groups) > 2) title <- paste(title, "for all pairs together")
    draw_envelope(rows$r, rows, nzchar(rows$departure), list(...), ylab = "Welch's t", main = title)
  }
  pairs <- split_rows(x, labels)
  panels <- Map(list, rows = rep(pairs, each = 2), draw = rep(c(draw_means, draw_difference), length(pairs)))
  draw_panels(panels, function(panel) panel$draw(panel$rows), key = list(legend = groups, col = colours, lwd = 2))
  invisible(x)
}
