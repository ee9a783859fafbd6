# What all plots share. They use base graphics, and draw a user's names as plain text.

# These are the colours of marklab's reports, which readers who are colour-blind can tell apart.
blue <- "#0072b2"
vermilion <- "#d55e00"
green <- "#009e73"

colours_for <- function(count) {
  usual <- c(blue, vermilion, green, "#cc79a7", "#e69f00", "#56b4e9", "#222222")
  if (count <= length(usual)) usual[seq_len(count)] else grDevices::hcl.colors(count, "Dark 3")
}

# Calls draw for each panel, with at most `most_rows` rows of two panels to a page. `key` holds the arguments of a
# legend that goes below each page. Returns the number of pages, so that a plot with several parts can add them up.
draw_panels <- function(panels, draw, key = NULL, most_rows = 2, is_whole_plot = TRUE) {
  require_something(panels)
  is_alone <- length(panels) == 1
  rows <- min(most_rows, ceiling(length(panels) / 2))
  if (!is.null(key)) key$ncol <- key_columns(key$legend, is_alone)
  before <- make_room(is_alone, rows, key)
  if (!is.null(before)) on.exit(graphics::par(before))
  if (length(panels) > 2 * rows) ask_before_pages()
  for (k in seq_along(panels)) {
    draw(panels[[k]])
    if (!is.null(key) && k %% (2 * rows) == 1) draw_key(key, if (is_alone) "nfc" else "ndc")
  }
  pages <- ceiling(length(panels) / (2 * rows))
  if (is_whole_plot) tell_of_pages(pages)
  pages
}

# A file such as a PNG keeps only the last page, and its user would not know that there were others.
tell_of_pages <- function(pages) {
  if (pages > 1 && !grDevices::dev.interactive()) {
    message(
      "The plot has ", pages, " pages. To keep them all, use pdf(), or a file name such as \"plot%d.png\". ",
      "For fewer pages, plot a part of the result."
    )
  }
}

require_something <- function(tests) if (length(tests) == 0) stop("there is no test to plot", call. = FALSE)

# On a screen, R waits for the user before it starts each page, until the function that called this one returns.
ask_before_pages <- function() {
  if (grDevices::dev.interactive(orNone = TRUE)) {
    restore <- as.call(list(grDevices::devAskNewPage, grDevices::devAskNewPage(TRUE)))
    do.call(on.exit, list(restore, add = TRUE), envir = parent.frame())
  }
}

# Sets the layout and the margins, and returns the settings to restore. A lone panel changes nothing if its legend fits
# into the usual margin, so that the user can put it into a layout, and can add to it afterwards.
make_room <- function(is_alone, rows, key) {
  key_lines <- if (is.null(key)) 0 else ceiling(length(key$legend) / key$ncol)
  if (is_alone) {
    return(if (key_lines > 1) graphics::par(mar = graphics::par("mar") + c(key_lines - 1, 0, 0, 0)))
  }
  cex <- graphics::par("cex") # Setting the layout also resets the size of the text.
  c(graphics::par(mfrow = c(rows, 2), mar = c(4, 4, 3, 1), oma = c(key_lines + 0.3, 0, 0, 0)), cex = cex)
}

# As many entries as fit across a lone panel, or across the page. Each needs room for its symbol, and for a gap.
key_columns <- function(entries, is_alone) {
  inches <- graphics::par(if (is_alone) "fin" else "din")[1]
  entry_inches <- max(graphics::strwidth(entries, "inches")) + 0.7
  max(1, min(length(entries), floor(inches / entry_inches)))
}

draw_key <- function(key, region) {
  place <- list(
    x = graphics::grconvertX(0.5, region), y = graphics::grconvertY(0, region), xjust = 0.5, yjust = 0,
    text.width = max(graphics::strwidth(paste0(key$legend, "m"))), bty = "n", xpd = NA
  )
  do.call(graphics::legend, c(place, key))
}

# Starts an empty panel. `extra` holds the user's graphical parameters, which replace those in the dots.
start_panel <- function(extra, ...) {
  defaults <- list(..., type = "n", cex.main = 1, mgp = c(2.1, 0.7, 0))
  do.call(graphics::plot, c(extra, defaults[setdiff(names(defaults), names(extra))]), quote = TRUE)
}

# The range of the finite values, or any range if there are none.
limits_of <- function(...) {
  values <- unlist(list(...))
  if (any(is.finite(values))) range(values, finite = TRUE) else c(0, 1)
}

# Names the test in the first row of a table, or a test of mark_test.
test_name <- function(test) {
  joined(c(test[["group"]][1], test[["mark"]][1], paste(test[["weighting"]][1], test[["statistic"]][1])))
}

joined <- function(texts) paste(texts[nzchar(texts)], collapse = ", ")
