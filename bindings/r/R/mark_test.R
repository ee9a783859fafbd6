mark_test <- function(X, ..., intensity = NULL, groups = NULL, seed = NULL) { # nolint: object_name_linter.
  if (!spatstat.geom::is.ppp(X)) stop("X should be a spatstat point pattern (ppp)", call. = FALSE)
  marks <- X$marks
  if (is.null(marks)) stop("X has no marks. Give it some with marks(X) <- values", call. = FALSE)
  if (!is.data.frame(marks)) marks <- list(marks = marks)
  if (is.null(seed)) seed <- sample.int(.Machine$integer.max, 1)
  options <- list(..., seed = seed, intensity = if (is.character(intensity)) intensity)
  pattern <- list(
    x = X$x, y = X$y, marks = Map(mark_column, names(marks), marks),
    rings = spatstat.geom::as.polygonal(X$window)$bdry, intensity = intensity_at(X, intensity),
    groups = as.numeric(factor(groups))
  )
  result <- from_engine(.Call(engine_mark_test, pattern, engine_options(options)))
  result$tests <- lapply(result$tests, lapply, nan_to_na)
  result$units <- spatstat.geom::unitname(X)
  structure(lapply(result, nan_to_na), class = "mark_test")
}

mark_column <- function(name, values) {
  if (is.character(values) || is.logical(values)) values <- factor(values)
  if (!is.factor(values) && !is.numeric(values)) {
    stop(sprintf("the mark '%s' should hold numbers or categories", name), call. = FALSE)
  }
  list(
    name = enc2utf8(name), values = as.numeric(values) - is.factor(values),
    categories = enc2utf8(as.character(levels(values)))
  )
}

intensity_at <- function(pattern, intensity) {
  if (is.null(intensity) || is.character(intensity)) {
    return(numeric(0))
  }
  if (spatstat.geom::is.im(intensity)) intensity <- spatstat.geom::safelookup(intensity, pattern, warn = FALSE)
  if (is.function(intensity)) intensity <- intensity(pattern$x, pattern$y)
  if (!is.numeric(intensity) || length(intensity) != pattern$n) {
    stop("intensity should be \"kernel\", \"voronoi\", an im, a function(x, y), or a number for each point",
      call. = FALSE
    )
  }
  as.numeric(intensity)
}
