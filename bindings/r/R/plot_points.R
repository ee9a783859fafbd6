# The map of a local test, and the ranking of a screen.

# Returns the edges of the window, or the network, as a matrix of segments. Only the engine knows an outline that came
# from a file, or that it has scaled or projected, so the result is then NULL.
outline_of <- function(pattern, options) {
  spaces <- list(if (is_pattern(pattern)) space_of(pattern), options[["window"]], options[["network"]])
  space <- Find(Negate(is.null), spaces)
  if (any(c("window_scale", "crs", "project") %in% names(options))) space <- NULL
  if (inherits(space, "box3")) space <- c(space$xrange, space$yrange)
  if (is.numeric(space) && length(space) >= 4) space <- spatstat.geom::owin(space[1:2], space[3:4])
  if (inherits(space, "owin")) space <- spatstat.geom::edges(spatstat.geom::as.polygonal(space))
  if (inherits(space, c("linnet", "psp"))) matrix(space_data(space)$segments, ncol = 4, byrow = TRUE)
}

plot.marklab_local <- function(x, ...) {
  labels <- c("mark", "statistic", "weighting")
  if (!has_columns(x, c(labels, "x", "y", "stands_out", "side"))) {
    return(NextMethod())
  }
  key <- data.frame(
    legend = c("ordinary", "above", "below", "both sides"), col = c("grey60", vermilion, blue, green),
    pch = c(20, 17, 15, 18)
  )
  kind_of <- function(rows) ifelse(rows$stands_out == 1, match(rows$side, c("above", "below"), nomatch = 3) + 1, 1)
  outline <- attr(x, "for_plot")$outline
  draw <- function(rows) {
    start_panel(list(...),
      x = range(rows$x, outline[, c(1, 3)]), y = range(rows$y, outline[, c(2, 4)]), asp = 1, bty = "n",
      xlab = if (has_columns(rows, "z")) "x (seen along z)" else "x", ylab = "y",
      main = sprintf("%s\nPoints that stand out: %d of %d", test_name(rows), sum(rows$stands_out == 1), nrow(rows))
    )
    if (!is.null(outline)) graphics::segments(outline[, 1], outline[, 2], outline[, 3], outline[, 4], col = "grey40")
    rows <- rows[order(rows$stands_out), ] # The points that stand out are drawn last, so that none is hidden.
    graphics::points(rows$x, rows$y, col = key$col[kind_of(rows)], pch = key$pch[kind_of(rows)], cex = 0.9)
  }
  draw_panels(split_rows(x, c("group", labels)), draw, key = as.list(key[sort(unique(kind_of(x))), ]))
  invisible(x)
}

plot.marklab_screen <- function(x, ...) {
  if (!has_columns(x, c("mark", "score", "passes", "control"))) {
    return(NextMethod())
  }
  most_named <- 5
  key <- data.frame(legend = c("found", "not found", "control"), col = c(vermilion, "grey50", blue), pch = c(16, 1, 4))
  kind_of <- function(rows) ifelse(nzchar(rows$control), 3, ifelse(rows$passes %in% TRUE, 1, 2))
  scored <- x[order(x$score, decreasing = TRUE, na.last = NA), ]
  draw <- function(rows) {
    kinds <- kind_of(rows)
    start_panel(list(...),
      x = c(1, nrow(rows)), y = limits_of(rows$score), xlab = "Marks, from the highest score down", ylab = "Score",
      main = sprintf("Found: %d of %d marks", sum(kinds == 1), sum(kinds != 3))
    )
    graphics::points(rows$score, col = key$col[kinds], pch = key$pch[kinds])
    named <- which(kinds == 1 & cumsum(kinds == 1) <= most_named)
    if (length(named) > 0) graphics::legend("topright", paste0(named, ". ", rows$mark[named]), bty = "n")
  }
  draw_panels(split_rows(scored, NULL), draw, key = as.list(key[sort(unique(kind_of(scored))), ]))
  invisible(x)
}
