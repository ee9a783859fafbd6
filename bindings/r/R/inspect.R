do_inspect_data <- function(pattern, options) {
  answer <- call_with_pattern("inspect", pattern, options)
  facts <- answer$provenance$settings
  lines_of <- function(text) strsplit(text, "\n", fixed = TRUE)[[1]]
  structure(
    list(
      format = facts$format, layout = if (nzchar(facts$layout)) facts$layout else NA_character_,
      rows = as.numeric(facts$rows), columns = data.frame(lapply(answer$columns, nan_to_na)),
      coordinates = lines_of(facts$coordinates), warnings = lines_of(facts$warnings), errors = lines_of(facts$errors),
      next_command = facts$next_command, text = answer$text
    ),
    class = "marklab_inspection"
  )
}

print.marklab_inspection <- function(x, ...) {
  cat(capitalised(x$text))
  invisible(x)
}
