# The work of the functions for studies. functions.R has their signatures.

# A study's rates, with the levels of its tests, which a plot marks. Each variant may have its own level.
answer_rates <- function(answer, alpha = NULL) {
  if (is.null(alpha)) {
    settings <- answer$provenance$settings[["study"]]
    alpha <- unlist(regmatches(settings, gregexpr("\"alpha\": ?\"\\K[^\"]+", settings, perl = TRUE)))
  }
  as_table(answer_frame(answer), "marklab_study", answer$text, levels = unique(as.numeric(alpha)))
}

do_run_study <- function(study, out, replicates, seed, threads, force, options) {
  leading <- list(study = study, out = out, replicates = replicates, seed = seed, threads = threads, force = force)
  answer <- call_engine("run", c(leading, options))
  if (length(answer$columns) == 0) answer_frame(answer) else answer_rates(answer) # A dry run has no rates.
}

do_solve_study <- function(study, parameter, between, power, out, options) {
  leading <- list(study = study, `for` = parameter, between = between, power = power, out = out)
  answer_frame(call_engine("solve", c(leading, options)))
}

do_plan_study <- function(study, options) {
  answer_text(call_engine("run", c(list(study = study, dry_run = TRUE), options)))
}

do_read_study <- function(file, table, options) {
  if (match.arg(table, c("summary", "tests")) == "tests") {
    if (length(options) > 0) stop("options are for the summary", call. = FALSE)
    return(answer_frame(from_engine(.Call(engine_read_study, path.expand(file), "tests"))))
  }
  answer <- call_engine("summary", c(list(results = file), options))
  if (is.null(options[["curves"]])) answer_rates(answer, options[["alpha"]]) else answer_frame(answer)
}

do_summarise_study <- function(file, format, options) {
  answer_text(call_engine("summary", c(list(results = file, format = format), options)))
}

do_report_study <- function(file, out, options) {
  call_engine("report", c(list(results = file, out = out), options))
  invisible(out)
}

replicate_options <- function(scenario, replicate, parameters) {
  values <- sprintf("%s=%.17g", names(parameters), as.numeric(parameters))
  list(scenario = scenario, replicate = replicate, parameter = values)
}

do_simulate_study <- function(study, scenario, replicate, parameters, options) {
  chosen <- replicate_options(scenario, replicate, parameters)
  answer_frame(call_engine("simulate", c(list(study = study), options, chosen)))
}

do_replay_study <- function(file, scenario, replicate, parameters, options) {
  chosen <- replicate_options(scenario, replicate, parameters)
  answer_results(call_engine("replay", c(list(results = file), options, chosen)))
}

do_merge_studies <- function(shards, out, options) {
  answer_rates(call_engine("merge", c(list(shards = shards, out = out), options)))
}

do_submit_study <- function(study, out, shards, options) {
  answer_text(call_engine("submit", c(list(study = study, out = out, shards = shards), options)))
}

do_study_status <- function(file, options) answer_text(call_engine("status", c(list(results = file), options)))
