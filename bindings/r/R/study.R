run_study <- function(study, out = tempfile(fileext = ".h5"), replicates = NULL, seed = NULL, threads = NULL,
                      force = FALSE) {
  options <- engine_options(list(replicates = replicates, seed = seed, threads = threads, force = force))
  study_frame(from_engine(.Call(engine_run_study, path.expand(study), path.expand(out), options)))
}

read_study <- function(file, table = c("summary", "tests")) {
  study_frame(from_engine(.Call(engine_read_study, path.expand(file), match.arg(table))))
}

study_frame <- function(table) data.frame(lapply(table$columns, nan_to_na), check.names = FALSE)
