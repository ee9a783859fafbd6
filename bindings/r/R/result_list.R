# A named list with a result of mark_test for each subset of `by`, or for each variant of a study.

texts_of <- function(results) vapply(results, function(result) result$text, "", USE.NAMES = FALSE)

# The engine's text sums up many subsets in one table. It describes only the whole list, so the list remembers the texts
# of its results, to notice a change.
as_test_list <- function(results, groups, text = NULL) {
  findings <- if (!is.null(text)) list(text = text, parts = texts_of(results))
  structure(results, names = groups, class = c("mark_test_list", "list"), findings = findings)
}

# A program may have put something else into the list, which must then behave as a plain list.
holds_only_results <- function(x) length(x) > 0 && all(vapply(x, inherits, NA, "mark_test"))

`[.mark_test_list` <- function(x, ...) {
  part <- unclass(x)[...]
  if (holds_only_results(part)) as_test_list(part, names(part)) else part
}

print.mark_test_list <- function(x, ...) {
  if (holds_only_results(x)) {
    findings <- attr(x, "findings")
    text <- if (identical(findings$parts, texts_of(x))) findings$text else paste(texts_of(x), collapse = "\n")
    cat(capitalised(text))
  } else {
    print(unclass(x)[seq_along(x)], ...)
  }
  invisible(x)
}

as.data.frame.mark_test_list <- function(x, row.names = NULL, optional = FALSE, ...) { # nolint: object_name_linter.
  if (!holds_only_results(x)) {
    return(NextMethod())
  }
  parts <- Map(function(group, rows) if (!is.null(rows)) data.frame(group, rows), names(x), lapply(x, as.data.frame))
  do.call(rbind, unname(parts))
}
