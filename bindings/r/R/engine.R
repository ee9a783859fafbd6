# The options that a call has set. All others are NULL, and are left to the engine.
given_options <- function(...) Filter(Negate(is.null), list(...))

# A flag that is off counts as not given.
flag <- function(value) if (!isFALSE(value)) value

# Options as the engine takes them, with a vector's values one by one. Seventeen digits carry a number exactly.
engine_arguments <- function(options) {
  options <- Filter(Negate(is.null), options)
  keys <- as.character(names(options))
  if (length(keys) < length(options) || !all(nzchar(keys)) || anyDuplicated(keys)) {
    stop("give each option once, by name, as in r_max = 25", call. = FALSE)
  }
  paths <- keys %in% c(
    "data", "marks_from", "curves", "study", "results", "shards", "out", "window", "network", "report", "figures",
    "program"
  )
  text <- function(value, is_path) {
    if (is.numeric(value)) {
      return(sprintf("%.17g", value))
    }
    if (is_path) path.expand(as.character(value)) else as.character(value)
  }
  values <- Map(text, options, paths)
  list(names = rep(keys, lengths(values)), values = enc2utf8(unlist(values, use.names = FALSE)))
}

# Passes on the engine's warnings, and its errors without the internal call.
from_engine <- function(call) {
  result <- tryCatch(call, error = function(problem) stop(conditionMessage(problem), call. = FALSE))
  for (text in result$warnings) warning(text, call. = FALSE)
  result
}

call_engine <- function(name, options, data = list()) {
  all_data <- list(
    x = numeric(0), y = numeric(0), z = numeric(0), intensity = numeric(0), groups = numeric(0),
    segments = numeric(0), marks = list(), rings = list(), matrix = list()
  )
  all_data[names(data)] <- data
  arguments <- engine_arguments(c(options, front = "R"))
  from_engine(.Call(engine_command, name, arguments, all_data))
}

nan_to_na <- function(values) {
  if (is.double(values)) values[is.nan(values)] <- NA
  values
}

# Says how a result was made, and which of its tests failed. A seed stays text only if a number could not hold it.
provenance_of <- function(answer) {
  made <- answer$provenance
  seed <- if (length(made$seed) == 1 && as.numeric(made$seed) >= 2^53) made$seed else as.numeric(made$seed)
  list(
    version = made$version, seed = if (length(seed) == 1) seed, settings = made$settings,
    untested = data.frame(made$untested)
  )
}

answer_frame <- function(answer) {
  frame <- data.frame(lapply(answer$columns, nan_to_na), check.names = FALSE)
  attributes(frame) <- c(attributes(frame), provenance_of(answer))
  frame
}

# A report starts with the name of its data. Only the phrase for data in memory gets a capital.
capitalised <- function(text) gsub("(^|\n\n)the (?=(pattern|table)[:,] )", "\\1The ", text, perl = TRUE)

answer_text <- function(answer) {
  cat(answer$text)
  invisible(answer$text)
}

# One result, or a list of them by group; or a table, where nothing was tested against an envelope.
answer_results <- function(answer, units = NULL) {
  if (length(answer$patterns) == 0) {
    return(answer_frame(answer))
  }
  results <- lapply(answer$patterns, function(result) {
    result$tests <- lapply(result$tests, lapply, nan_to_na)
    result <- c(result[names(result) != "provenance"], provenance_of(result))
    result$units <- spatstat.geom::as.unitname(units)
    structure(lapply(result, nan_to_na), class = "mark_test")
  })
  if (identical(answer$groups, "")) results[[1]] else as_test_list(results, answer$groups, answer$text)
}
