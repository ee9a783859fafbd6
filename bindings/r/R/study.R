run_study <- function(study, out = tempfile(fileext = ".h5"), replicates = NULL, seed = NULL, threads = NULL,
                      force = FALSE, ...) {
  options <- list(study = study, out = out, replicates = replicates, seed = seed, threads = threads, force = force, ...)
  answer_frame(call_engine("run", options))
}

solve_study <- function(study, parameter, between, power = 0.8, out = tempfile(fileext = ".h5"), ...) {
  options <- list(study = study, `for` = parameter, between = between, power = power, out = out, ...)
  answer_frame(call_engine("solve", options))
}

plan_study <- function(study, ...) answer_text(call_engine("run", list(study = study, dry_run = TRUE, ...)))

read_study <- function(file, table = c("summary", "tests"), ...) {
  if (match.arg(table) == "summary") {
    return(answer_frame(call_engine("summary", list(results = file, ...))))
  }
  if (...length() > 0) stop("options are for the summary", call. = FALSE)
  answer_frame(from_engine(.Call(engine_read_study, path.expand(file), "tests")))
}

summarise_study <- function(file, format = "table", ...) {
  answer_text(call_engine("summary", list(results = file, format = format, ...)))
}

report_study <- function(file, out = NULL, ...) {
  call_engine("report", list(results = file, out = out, ...))
  invisible(out)
}

replicate_options <- function(scenario, replicate, parameters) {
  values <- sprintf("%s=%.17g", names(parameters), as.numeric(parameters))
  list(scenario = scenario, replicate = replicate, parameter = values)
}

simulate_study <- function(study, scenario, replicate = 1, parameters = NULL, ...) {
  answer_frame(call_engine("simulate", c(list(study = study, ...), replicate_options(scenario, replicate, parameters))))
}

replay_study <- function(file, scenario, replicate = 1, parameters = NULL, ...) {
  options <- c(list(results = file, ...), replicate_options(scenario, replicate, parameters))
  answer_results(call_engine("replay", options))
}

merge_studies <- function(shards, out, ...) answer_frame(call_engine("merge", list(shards = shards, out = out, ...)))

submit_study <- function(study, out, shards, ...) {
  answer_text(call_engine("submit", list(study = study, out = out, shards = shards, ...)))
}

study_status <- function(file) answer_text(call_engine("status", list(results = file)))
