screen_marks <- function(X, ..., seed = NULL) { # nolint: object_name_linter.
  options <- list(...)
  answer <- call_with_pattern("screen", X, options, NULL, NULL, seed)
  settings <- answer$provenance$settings
  answer$provenance$settings <- settings[names(settings) != "next_command"]
  command <- settings[["next_command"]]
  # The engine has not seen the names of what was given in memory.
  for (name in c("marks_from", "window")) {
    if (!is.null(options[[name]]) && !grepl(paste0(" ", name, " = "), command, fixed = TRUE)) {
      command <- sub(")$", sprintf(", %s = %s)", name, name), command)
    }
  }
  table <- answer_frame(answer)
  table$passes <- as.logical(table$passes)
  structure(table, next_command = command)
}
