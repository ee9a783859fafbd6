# The plot of a study's rates. A scenario in which a parameter varies gets curves of the rates against that parameter.
# The other scenarios share charts that have a row for each scenario, statistic and variant.

plot.marklab_study <- function(x, ..., along = NULL) {
  if (!has_columns(x, c("scenario", "variant", "measure", "statistic", "weighting", "rate", "ci_low", "ci_high"))) {
    return(NextMethod())
  }
  # The summary has its parameters between these two columns.
  places <- seq_along(x)
  parameters <- names(x)[places > match("scenario", names(x)) & places < match("variant", names(x))]
  if (!is.null(along) && !isTRUE(along %in% parameters)) {
    stop("along should name a parameter of the study. It has: ", toString(parameters), call. = FALSE)
  }
  rates <- x[!is.na(x$rate), ]
  require_something(rates$rate)
  scenarios <- split_rows(rates, "scenario")
  has_curves <- vapply(scenarios, function(rows) length(varying(rows, parameters)) > 0, NA)
  draw_all <- function(panels, draw_rates, style, most_rows) {
    draw <- function(panel) draw_rates(panel, style, attr(x, "for_plot")$levels, list(...))
    draw_panels(panels, draw, style$key, most_rows, is_whole_plot = FALSE)
  }
  pages <- 0
  if (any(has_curves)) {
    panels <- unlist(lapply(scenarios[has_curves], curve_panels, parameters, along), recursive = FALSE)
    shown <- do.call(rbind, scenarios[has_curves])
    pages <- draw_all(panels, draw_rate_curves, series_style(shown, varying(shown, "variant")), most_rows = 3)
  }
  if (!all(has_curves)) {
    if (any(has_curves)) ask_before_pages()
    shown <- do.call(rbind, scenarios[!has_curves])
    panels <- row_panels(shown, c("scenario", "statistic", varying(rates, "variant")))
    pages <- pages + draw_all(panels, draw_rate_rows, series_style(shown, NULL), most_rows = 1)
  }
  tell_of_pages(pages)
  invisible(x)
}

# Returns the panels of one scenario. Each has its `rows` of the rates, the parameter `along` its x axis, and a `title`.
curve_panels <- function(rates, parameters, along) {
  varied <- varying(rates, parameters)
  if (!isTRUE(along %in% varied)) along <- varied[which.max(lengths(lapply(rates[varied], unique)))]
  others <- setdiff(varied, along)
  # Variants that have one statistic each share a panel, so that they can be compared.
  statistic <- if (length(unlist(lapply(split_rows(rates, "variant"), varying, "statistic"))) > 0) "statistic"
  # Splitting by the measure last puts each power beside its type I error.
  parts <- unlist(lapply(split_rows(rates, c(others, statistic)), split_rows, "measure"), recursive = FALSE)
  lapply(parts, function(rows) {
    title <- joined(c(rows$scenario[1], unique(rows$statistic)))
    if (length(others) > 0) title <- paste0(title, "\n", joined(sprintf("%s = %g", others, unlist(rows[1, others]))))
    list(rows = rows, along = along, title = title)
  })
}

# Each panel has its `rows` of the rates, and the columns whose values are the `labels` of its lines.
row_panels <- function(rates, labels) {
  most_lines <- 11
  panels <- lapply(split_rows(rates, "measure"), function(measure) {
    lines <- split_rows(measure, labels)
    lapply(split(lines, (seq_along(lines) - 1) %/% most_lines), function(part) {
      list(rows = do.call(rbind, part), labels = labels)
    })
  })
  unname(unlist(panels, recursive = FALSE))
}

# The weighting sets the symbol and the kind of line. It also sets the colour, unless `colour_by` is "variant".
# Returns the legend, and a function that gives the look of each of some rows.
series_style <- function(rates, colour_by) {
  series <- do.call(rbind, lapply(split_rows(rates, c(colour_by, "weighting")), function(rows) rows[1, ]))
  variants <- unique(rates$variant)
  by_variant <- length(colour_by) > 0
  look <- function(rows) {
    kind <- match(rows$weighting, c("inhomogeneous", "homogeneous"), nomatch = 3)
    colour <- if (by_variant) colours_for(length(variants))[match(rows$variant, variants)] else colours_for(3)[kind]
    list(col = colour, pch = c(16, 2, 15)[kind], lty = c(1, 2, 4)[kind])
  }
  entries <- ifelse(series$weighting == "none", "no weighting", series$weighting) # A script's test has none.
  if (by_variant) entries <- paste0(series$variant, ", ", entries)
  list(look = look, key = c(list(legend = entries), look(series)))
}

# The title and the limits of the axis of rates, in per cent.
rate_axis <- function(rates, levels) {
  if (rates$measure[1] == "power") {
    return(list(title = "Power (%)", limits = c(0, 100)))
  }
  list(title = "Type I error (%)", limits = c(0, min(100, 100 * max(rates$ci_high, 2 * levels))))
}

draw_rate_curves <- function(panel, style, levels, extra) {
  axis <- rate_axis(panel$rows, levels)
  values <- panel$rows[[panel$along]]
  start_panel(extra, x = range(values), y = axis$limits, xlab = panel$along, ylab = axis$title, main = panel$title)
  graphics::abline(h = 100 * levels, lty = 3, col = "grey40")
  series <- split_rows(panel$rows[order(values), ], c("variant", "weighting"))
  # Each curve is moved aside a little, so that the intervals do not hide each other.
  shifts <- (seq_along(series) - (length(series) + 1) / 2) * diff(range(values)) * min(0.01, 0.05 / length(series))
  for (k in seq_along(series)) {
    rows <- series[[k]]
    look <- style$look(rows[1, ])
    at <- rows[[panel$along]] + shifts[k]
    graphics::segments(at, 100 * rows$ci_low, at, 100 * rows$ci_high, col = look$col)
    graphics::lines(at, 100 * rows$rate, type = "o", col = look$col, pch = look$pch, lty = look$lty)
  }
}

# Each label stands above its rates, within the panel, because a user's names may be too long for any margin.
draw_rate_rows <- function(panel, style, levels, extra) {
  axis <- rate_axis(panel$rows, levels)
  lines <- split_rows(panel$rows, panel$labels)
  start_panel(extra, x = axis$limits, y = c(-length(lines), 0), xlab = axis$title, ylab = "", yaxt = "n", yaxs = "i")
  graphics::abline(v = 100 * levels, lty = 3, col = "grey40")
  graphics::abline(h = -seq_along(lines), col = "grey85")
  for (k in seq_along(lines)) {
    rows <- lines[[k]]
    look <- style$look(rows)
    label <- joined(unlist(rows[1, panel$labels]))
    size <- min(0.85, 0.9 * diff(graphics::par("usr")[1:2]) / graphics::strwidth(label))
    graphics::text(graphics::grconvertX(0.08, "npc"), 0.77 - k, label, adj = 0, cex = size)
    at <- 0.7 - k - 0.7 * seq_len(nrow(rows)) / (nrow(rows) + 1)
    graphics::segments(100 * rows$ci_low, at, 100 * rows$ci_high, at, col = look$col, lty = look$lty)
    graphics::points(100 * rows$rate, at, col = look$col, pch = look$pch)
  }
}
