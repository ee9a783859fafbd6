# Options as the engine takes them. Seventeen digits carry a number exactly.
engine_options <- function(options) {
  options <- Filter(Negate(is.null), options)
  keys <- as.character(names(options))
  if (length(keys) < length(options) || !all(nzchar(keys)) || anyDuplicated(keys)) {
    stop("give each option once, by name, as in r_max = 25", call. = FALSE)
  }
  text <- function(value) paste(if (is.numeric(value)) sprintf("%.17g", value) else value, collapse = ",")
  list(names = keys, values = enc2utf8(vapply(options, text, "")))
}

# Passes on the engine's warnings, and its errors without the internal call.
from_engine <- function(call) {
  result <- tryCatch(call, error = function(problem) stop(conditionMessage(problem), call. = FALSE))
  for (text in result$warnings) warning(text, call. = FALSE)
  result
}

nan_to_na <- function(values) {
  if (is.double(values)) values[is.nan(values)] <- NA
  values
}
