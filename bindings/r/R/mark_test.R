# The work of the functions that analyse patterns and curves. functions.R has their signatures.

do_mark_test <- function(pattern, options) {
  answer <- call_with_pattern("test", pattern, options, c("intensity", "groups"))
  answer_results(answer, if (is_pattern(pattern)) spatstat.geom::unitname(pattern))
}

do_local_test <- function(pattern, options) {
  answer <- call_with_pattern("local", pattern, options, c("intensity", "groups"))
  as_table(answer_frame(answer), "marklab_local", answer$text, outline = outline_of(pattern, options))
}

do_compare_groups <- function(pattern, options) {
  if (is_pattern(pattern)) stop("X should be a data frame or a file with the points of all patterns", call. = FALSE)
  answer <- call_with_pattern("compare", pattern, options)
  as_table(answer_frame(answer), "marklab_comparison", answer$text)
}

do_mark_curves <- function(pattern, options) answer_frame(call_with_pattern("curves", pattern, options, "intensity"))

do_mark_maps <- function(pattern, options) answer_frame(call_with_pattern("maps", pattern, options, "intensity"))

do_envelope_test <- function(curves, options) {
  answer <- if (is.character(curves)) {
    call_engine("envelope", c(list(curves = curves), options))
  } else {
    call_engine("envelope", options, list(marks = mark_columns(curve_frame(curves))))
  }
  as_table(answer_frame(answer), "marklab_envelope", answer$text)
}

# Returns a data frame of the distances, the observed curve and the simulated curves.
curve_frame <- function(curves) {
  if (inherits(curves, "envelope")) {
    simulated <- attr(curves, "simfuns")
    if (is.null(simulated)) stop("call envelope() with savefuns = TRUE", call. = FALSE)
    curves <- list(r = curves[[1]], obs = curves$obs, sim_m = as.data.frame(simulated)[-1])
  }
  if (!is.data.frame(curves)) {
    if (!all(c("r", "obs", "sim_m") %in% names(curves))) {
      stop("curves should be a file, a data frame, an envelope, or a list of r, obs and sim_m", call. = FALSE)
    }
    curves <- data.frame(r = curves$r, obs = curves$obs, sim = unname(as.matrix(curves$sim_m)))
  }
  curves
}
