# nolint start: object_name_linter.
mark_test <- function(X, ..., intensity = NULL, groups = NULL, seed = NULL) {
  answer <- call_with_pattern("test", X, list(...), intensity, groups, seed)
  answer_results(answer, if (is_pattern(X)) spatstat.geom::unitname(X))
}

local_test <- function(X, ..., intensity = NULL, groups = NULL, seed = NULL) {
  answer_frame(call_with_pattern("local", X, list(...), intensity, groups, seed))
}

compare_groups <- function(X, ..., seed = NULL) {
  if (is_pattern(X)) stop("X should be a data frame or a file with the points of all patterns", call. = FALSE)
  answer_frame(call_with_pattern("compare", X, list(...), NULL, NULL, seed))
}

mark_curves <- function(X, ..., intensity = NULL, seed = NULL) {
  answer_frame(call_with_pattern("curves", X, list(...), intensity, NULL, seed))
}

mark_maps <- function(X, ..., intensity = NULL, seed = NULL) {
  answer_frame(call_with_pattern("maps", X, list(...), intensity, NULL, seed))
}
# nolint end

envelope_test <- function(curves, ...) {
  if (is.character(curves)) {
    return(answer_frame(call_engine("envelope", list(curves = curves, ...))))
  }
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
  answer_frame(call_engine("envelope", list(...), list(marks = mark_columns(curves))))
}
