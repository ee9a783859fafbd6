# Data frames that print the engine's findings, and can be plotted.
#
# The findings describe the whole table as the engine returned it. So the table remembers its columns, which costs no
# memory until one is changed, and a part of it or a changed copy prints as a plain data frame.

columns_of <- function(table) lapply(table, identity)

# The dots hold whatever the table's plot needs besides the columns.
as_table <- function(frame, class, text, ...) {
  structure(frame,
    class = c(class, "marklab_table", "data.frame"), findings = list(text = text, columns = columns_of(frame)),
    for_plot = list(...)
  )
}

# Arguments such as digits are meant for the rows, so a call that gives any prints the rows.
print.marklab_table <- function(x, ...) {
  findings <- attr(x, "findings")
  if (...length() > 0 || !identical(findings$columns, columns_of(x))) {
    return(NextMethod())
  }
  # The engine points to its CSV for all the rows, and the data frame already has them.
  text <- gsub("format\\s=\\s\"csv\"", "as.data.frame()", capitalised(findings$text))
  cat(text, "\nThis is also a data frame. as.data.frame() shows its rows.\n", sep = "")
  invisible(x)
}

`[.marklab_table` <- function(x, ...) {
  part <- NextMethod()
  if (is.data.frame(part)) {
    attr(part, "findings") <- NULL
    attr(part, "for_plot") <- attr(x, "for_plot")
  }
  part
}

has_columns <- function(table, columns) all(columns %in% names(table))

# Splits the rows by their values in those of the columns that the table has, in the order of first appearance.
split_rows <- function(table, columns) {
  codes <- lapply(table[intersect(columns, names(table))], function(values) match(values, unique(values)))
  keys <- do.call(paste, c(list(character(nrow(table))), unname(codes)))
  unname(split(table, factor(keys, unique(keys))))
}

# Those of the columns in which the rows differ.
varying <- function(table, columns) Filter(function(name) length(unique(table[[name]])) > 1, columns)
