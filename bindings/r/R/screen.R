do_screen_marks <- function(pattern, options) {
  answer <- call_with_pattern("screen", pattern, options)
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
  text <- paste0(sub(settings[["next_command"]], "", trimws(answer$text, "right"), fixed = TRUE), command, "\n")
  as_table(structure(table, next_command = command), "marklab_screen", text)
}
