# R's patterns and tables as the engine takes them.

is_pattern <- function(x) inherits(x, c("ppp", "lpp", "pp3"))

seed_or_random <- function(seed) if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed

# `in_memory` names those of the options intensity and groups that this command can take as a value for each point.
call_with_pattern <- function(name, pattern, options, in_memory = NULL) {
  intensity <- options[in_memory][["intensity"]]
  groups <- options[in_memory][["groups"]]
  options[in_memory] <- NULL
  seed <- options[["seed"]]
  if (name != "inspect") options$seed <- seed_or_random(seed)
  data <- point_data(pattern, options)
  if (is.character(pattern)) options$data <- pattern
  if (!is.null(options[["marks_from"]]) && !is.character(options$marks_from)) {
    data$matrix <- matrix_data(options$marks_from)
    options$marks_from <- NULL
  }
  if (is.numeric(options[["against"]])) {
    data$marks <- c(data$marks, mark_columns(list(against = options$against)))
    options$against <- "against"
  }
  for (key in c("window", "network")) {
    if (!inherits(options[[key]], c("owin", "linnet", "psp", "box3"))) next
    data <- c(data, space_data(options[[key]]))
    options[[key]] <- NULL
  }
  if (!is.null(data$limits)) options$window <- data$limits
  folder <- tempfile("rasters")
  on.exit(unlink(folder, recursive = TRUE))
  if (needs_raster(name, pattern, data, intensity, options)) {
    options$covariate <- c(as.list(options[["covariate"]]), list(given_intensity = as_image(intensity, pattern)))
    intensity <- "column:given_intensity"
  }
  options$covariate <- covariate_arguments(options[["covariate"]], folder)
  if (is.character(intensity)) options$intensity <- intensity else data$intensity <- intensity_at(data, intensity)
  data$groups <- as.numeric(factor(groups))
  without_needless_seed(call_engine(name, options, data), name, seed)
}

# A seed that R drew, and that nothing used, should not make two equal tables differ.
without_needless_seed <- function(answer, name, given_seed) {
  is_random <- name %in% c("test", "screen", "local", "compare") ||
    identical(answer$provenance$settings[["intensity"]], "voronoi")
  if (is.null(given_seed) && !is_random) answer$provenance$seed <- character(0)
  answer
}

point_data <- function(pattern, options) {
  if (is_pattern(pattern)) {
    return(pattern_data(pattern, options))
  }
  if (is.data.frame(pattern)) {
    row_names <- if (!is.null(options[["marks_from"]])) list(row.names = row.names(pattern))
    return(list(marks = mark_columns(c(usable_columns(pattern, options), row_names))))
  }
  if (!is.character(pattern) || length(pattern) != 1) {
    stop("X should be a spatstat point pattern (ppp, lpp or pp3), a data frame or a file", call. = FALSE)
  }
  list()
}

pattern_data <- function(pattern, options) {
  marks <- spatstat.geom::marks(pattern)
  if (spatstat.geom::is.hyperframe(marks)) marks <- as.data.frame(marks)
  if (!is.data.frame(marks) && !is.null(marks)) marks <- list(marks = marks)
  if (!is.null(options[["mark"]])) marks <- usable_columns(marks, options)
  places <- as.list(spatstat.geom::coords(pattern))
  space <- space_data(space_of(pattern))
  c(places[intersect(c("x", "y", "z"), names(places))], list(marks = mark_columns(marks)), space)
}

space_of <- function(pattern) if (inherits(pattern, "ppp")) pattern$window else pattern$domain

matrix_data <- function(values) {
  if (inherits(values, c("dgTMatrix", "dgRMatrix"))) values <- methods::as(values, "CsparseMatrix")
  if (inherits(values, "dgCMatrix")) {
    entries <- list(starts = values@p, rows = values@i, values = values@x)
  } else if (is.matrix(values) && is.numeric(values)) {
    kept <- is.na(values) | values != 0
    entries <- list(starts = cumsum(c(0, colSums(kept))), rows = row(values)[kept] - 1, values = values[kept])
  } else {
    stop("marks_from should be a file, a dgCMatrix or a matrix of numbers", call. = FALSE)
  }
  labels <- lapply(list(row_names = rownames(values), column_names = colnames(values)), as.character)
  c(entries, row_count = nrow(values), lapply(labels, enc2utf8))
}

space_data <- function(space) {
  if (inherits(space, "linnet")) space <- space$lines
  if (inherits(space, "psp")) {
    return(list(segments = as.numeric(t(space$ends[c("x0", "y0", "x1", "y1")]))))
  }
  if (inherits(space, "box3")) {
    return(list(limits = c(space$xrange, space$yrange, space$zrange)))
  }
  list(rings = spatstat.geom::as.polygonal(space)$bdry)
}

is_column <- function(values) {
  NCOL(values) == 1 && (is.numeric(values) || is.character(values) || is.logical(values) || is.factor(values))
}

# Whether an option names the column, alone or within a formula or a condition.
is_named <- function(column, options) {
  naming <- c("x", "y", "z", "mark", "against", "where", "by", "id", "group", "subject", "block", "null_model", "size")
  texts <- unlist(Filter(is.character, options[intersect(naming, names(options))]))
  word <- paste0("(?<![\\w.])\\Q", gsub("\\E", "", column, fixed = TRUE), "\\E(?![\\w.])")
  any(grepl(word, texts, ignore.case = TRUE, perl = TRUE))
}

# A column of dates, lists, geometries or the like is left out, unless an option names it. Dates then become text.
usable_columns <- function(table, options) {
  # An sf object would keep its geometry whatever is selected.
  table <- as.list(table)
  is_kept <- vapply(table, is_column, NA)
  is_kept[!is_kept] <- vapply(names(table)[!is_kept], is_named, NA, options)
  lapply(table[is_kept], function(values) if (inherits(values, c("Date", "POSIXt"))) format(values) else values)
}

mark_columns <- function(table) Map(mark_column, names(table), table)

mark_column <- function(name, values) {
  if (!is_column(values)) stop(sprintf("the mark '%s' should hold numbers or categories", name), call. = FALSE)
  # data.table reads long names as integers of 64 bits, which a double could not keep apart.
  if (inherits(values, "integer64") && any(abs(values) >= 2^53, na.rm = TRUE)) values <- as.character(values)
  if (is.character(values) || is.logical(values)) values <- factor(values)
  list(
    name = enc2utf8(name), values = as.numeric(values) - is.factor(values),
    categories = enc2utf8(as.character(levels(values)))
  )
}

intensity_at <- function(data, intensity) {
  if (is.null(intensity)) {
    return(numeric(0))
  }
  places <- data[intersect(c("x", "y", "z"), names(data))]
  if (spatstat.geom::is.im(intensity) && length(places) == 2) {
    frame <- spatstat.geom::as.rectangle(intensity)
    points <- spatstat.geom::ppp(data$x, data$y, window = frame, check = FALSE)
    intensity <- spatstat.geom::safelookup(intensity, points, warn = FALSE)
  }
  if (is.function(intensity) && length(places) > 0) intensity <- do.call(intensity, unname(places))
  if (!is.numeric(intensity) || (length(places) > 0 && length(intensity) != length(data$x))) {
    stop("intensity should be \"kernel\", \"voronoi\", an im, a function(x, y), or a number for each point",
      call. = FALSE
    )
  }
  as.numeric(intensity)
}
