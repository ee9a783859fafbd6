# Serves a user's R script to marklab: Rscript host.R PATH NAME FOLDER. docs/scripts.md has the protocol.

# A connection is opened for each message, because the user's script may close every connection that it finds.
read_request <- function() {
  requests <- file("/dev/fd/3", "r", raw = TRUE)
  on.exit(close(requests))
  request <- list(wanted = readLines(requests, 1), pattern = list(), parameters = list())
  while (length(line <- readLines(requests, 1, encoding = "UTF-8")) == 1 && nzchar(line)) {
    fields <- strsplit(paste0(line, "\t"), "\t", fixed = TRUE)[[1]]
    values <- fields[-(1:2)]
    part <- if (fields[1] == "parameter") "parameters" else "pattern"
    request[[part]][[fields[2]]] <- if (fields[1] == "texts") factor(values, exclude = "") else as.numeric(values)
  }
  request
}

reply <- function(lines) {
  force(lines)
  replies <- file("/dev/fd/4", "w", raw = TRUE)
  on.exit(close(replies))
  writeLines(c(lines, ""), replies, useBytes = TRUE)
}

one_line <- function(text) gsub("[\t\r\n]", " ", if (l10n_info()$`UTF-8`) enc2utf8(text) else text, useBytes = TRUE)

column_line <- function(name, values) {
  fields <- if (is.numeric(values) || is.logical(values)) {
    c("numbers", one_line(name), sprintf("%.17g", as.numeric(values)))
  } else {
    c("texts", one_line(name), ifelse(is.na(values), "", one_line(as.character(values))))
  }
  paste(fields, collapse = "\t")
}

column_lines <- function(table) {
  if (inherits(table, c("ppp", "ppx"))) table <- as.data.frame(table)
  if (!is.list(table) || is.null(names(table))) {
    stop("draw returned ", class(table)[1], ", and should return a ppp or a data frame")
  }
  if (is.null(table[["mark"]])) table[["mark"]] <- table[["marks"]]
  unlist(Map(column_line, names(table), table))
}

p_value_lines <- function(value) {
  if (is.list(value)) value <- value[["p.value"]]
  if (!is.numeric(value) || length(value) != 1) {
    stop("test returned ", class(value)[1], " of length ", length(value), ", and should return a p-value")
  }
  column_line("p", value)
}

# Returns the value of `work`. If `work` fails, returns an error reply with the script's last line that was reached.
attempt <- function(work, name, line = NULL) {
  note_line <- function(problem) {
    for (call in sys.calls()) {
      place <- attr(call, "srcref")
      if (identical(attr(place, "srcfile")$filename, name)) line <<- place[1]
    }
  }
  tryCatch(withCallingHandlers(work, error = note_line), error = function(problem) {
    paste("error", c(line, "")[1], one_line(conditionMessage(problem)), sep = "\t")
  })
}

# R parses a script, and compares its strings, in the locale's encoding. A cluster's jobs often have the locale C, in
# which a name with an accent would equal nothing.
use_utf8 <- function() {
  for (locale in c("C.UTF-8", "en_US.UTF-8", "UTF-8")) {
    if (!l10n_info()$`UTF-8`) suppressWarnings(Sys.setlocale("LC_CTYPE", locale))
  }
}

# A script is in UTF-8, or else in Windows-1252, as a table is.
script_text <- function(path) {
  text <- readLines(path, warn = FALSE, encoding = "UTF-8")
  if (all(validUTF8(text))) text else iconv(readLines(path, warn = FALSE), "CP1252", "UTF-8", sub = "?")
}

load_script <- function(path, name) {
  text <- sub(paste0("^", intToUtf8(0xFEFF)), "", script_text(path))
  steps <- attempt(parse(text = text, srcfile = srcfilecopy(name, text), keep.source = TRUE), name)
  if (is.character(steps)) {
    return(steps)
  }
  set.seed(1)
  for (k in seq_along(steps)) {
    outcome <- attempt(list(eval(steps[[k]], globalenv())), name, attr(steps, "srcref")[[k]][1])
    if (is.character(outcome)) {
      return(outcome)
    }
  }
  defined <- Filter(function(each) exists(each, globalenv(), mode = "function", inherits = FALSE), c("draw", "test"))
  paste(c("ready", "defines", defined), collapse = "\t")
}

answer <- function(request, name, generators) {
  served <- get(request$wanted, globalenv())
  set.seed(request$parameters$seed, generators[1], generators[2])
  attempt(
    if (request$wanted == "draw") {
      column_lines(served(request$parameters))
    } else {
      p_value_lines(served(list2DF(request$pattern), request$parameters))
    },
    name, attr(served, "srcref")[1]
  )
}

serve <- function(path, name, folder) {
  setwd(folder)
  use_utf8()
  reply(load_script(path, name))
  generators <- RNGkind()
  while (length((request <- read_request())$wanted) == 1) reply(answer(request, name, generators))
}

# The functions above move to an environment of their own. The user's script then has the global environment to
# itself, and cannot mask a function of base R that the host needs.
local({
  host <- new.env(parent = baseenv())
  for (each in ls(globalenv())) assign(each, `environment<-`(get(each, globalenv()), host), host)
  rm(list = ls(globalenv()), envir = globalenv())
  do.call(host$serve, as.list(commandArgs(trailingOnly = TRUE)))
})
