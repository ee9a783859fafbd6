# scripts/generate/run writes this file from the program's own descriptions. Do not edit it.
# nolint start: object_name_linter.

inspect_data <- function(X, ..., mark = NULL, window = NULL, marks_from = NULL, x = NULL, y = NULL, z = NULL,
                         where = NULL, by = NULL, outside = NULL, id = NULL, marks_id = NULL, matrix = NULL,
                         mark_names = NULL, obsm = NULL, repair_window = FALSE, window_scale = NULL, network = NULL,
                         snap = NULL, join_crossings = FALSE, crs = NULL, project = NULL, decimal = NULL,
                         encoding = NULL, sheet = NULL, table = NULL, threads = NULL) {
  options <- given_options(
    ..., mark = mark, window = window, marks_from = marks_from, x = x, y = y, z = z, where = where, by = by,
    outside = outside, id = id, marks_id = marks_id, matrix = matrix, mark_names = mark_names, obsm = obsm,
    repair_window = flag(repair_window), window_scale = window_scale, network = network, snap = snap,
    join_crossings = flag(join_crossings), crs = crs, project = project, decimal = decimal, encoding = encoding,
    sheet = sheet, table = table, threads = threads
  )
  do_inspect_data(X, options)
}

mark_test <- function(X, ..., mark = NULL, window = NULL, null_model = NULL, statistic = NULL, weighting = NULL,
                      r_max = NULL, permutations = NULL, by = NULL, report = NULL, r_min = NULL, simulations = NULL,
                      screen = FALSE, alpha = NULL, envelope = NULL, alternative = NULL, `function` = NULL,
                      correction = NULL, r_count = NULL, smoothing = NULL, smoothing_bandwidth = NULL,
                      normalisation = NULL, against = NULL, joint = NULL, joint_at = NULL, pseudocount = NULL,
                      intensity = NULL, intensity_edge = NULL, intensity_bandwidth = NULL, leave_one_out = FALSE,
                      voronoi_retention = NULL, voronoi_repeats = NULL, trend_fit = NULL, trend_scale = NULL,
                      trend_degree = NULL, trend_marks = NULL, x = NULL, y = NULL, z = NULL, where = NULL,
                      outside = NULL, covariate = NULL, marks_from = NULL, id = NULL, marks_id = NULL, matrix = NULL,
                      mark_names = NULL, obsm = NULL, repair_window = FALSE, window_scale = NULL, network = NULL,
                      snap = NULL, join_crossings = FALSE, crs = NULL, project = NULL, decimal = NULL, encoding = NULL,
                      sheet = NULL, table = NULL, seed = NULL, threads = NULL, figures = NULL, force = FALSE,
                      groups = NULL, keep_permuted = FALSE) {
  options <- given_options(
    ..., mark = mark, window = window, null_model = null_model, statistic = statistic, weighting = weighting,
    r_max = r_max, permutations = permutations, by = by, report = report, r_min = r_min, simulations = simulations,
    screen = flag(screen), alpha = alpha, envelope = envelope, alternative = alternative, `function` = `function`,
    correction = correction, r_count = r_count, smoothing = smoothing, smoothing_bandwidth = smoothing_bandwidth,
    normalisation = normalisation, against = against, joint = joint, joint_at = joint_at, pseudocount = pseudocount,
    intensity = intensity, intensity_edge = intensity_edge, intensity_bandwidth = intensity_bandwidth,
    leave_one_out = flag(leave_one_out), voronoi_retention = voronoi_retention, voronoi_repeats = voronoi_repeats,
    trend_fit = trend_fit, trend_scale = trend_scale, trend_degree = trend_degree, trend_marks = trend_marks, x = x,
    y = y, z = z, where = where, outside = outside, covariate = covariate, marks_from = marks_from, id = id,
    marks_id = marks_id, matrix = matrix, mark_names = mark_names, obsm = obsm, repair_window = flag(repair_window),
    window_scale = window_scale, network = network, snap = snap, join_crossings = flag(join_crossings), crs = crs,
    project = project, decimal = decimal, encoding = encoding, sheet = sheet, table = table, seed = seed,
    threads = threads, figures = figures, force = flag(force), groups = groups, keep_permuted = flag(keep_permuted)
  )
  do_mark_test(X, options)
}

screen_marks <- function(X, ..., mark = NULL, marks_from = NULL, size = NULL, by = NULL, report = NULL, control = NULL,
                         alpha = NULL, permutations = NULL, x = NULL, y = NULL, z = NULL, where = NULL, outside = NULL,
                         id = NULL, marks_id = NULL, matrix = NULL, mark_names = NULL, obsm = NULL, window = NULL,
                         repair_window = FALSE, window_scale = NULL, crs = NULL, project = NULL, decimal = NULL,
                         encoding = NULL, sheet = NULL, table = NULL, seed = NULL, threads = NULL, figures = NULL,
                         force = FALSE) {
  options <- given_options(
    ..., mark = mark, marks_from = marks_from, size = size, by = by, report = report, control = control, alpha = alpha,
    permutations = permutations, x = x, y = y, z = z, where = where, outside = outside, id = id, marks_id = marks_id,
    matrix = matrix, mark_names = mark_names, obsm = obsm, window = window, repair_window = flag(repair_window),
    window_scale = window_scale, crs = crs, project = project, decimal = decimal, encoding = encoding, sheet = sheet,
    table = table, seed = seed, threads = threads, figures = figures, force = flag(force)
  )
  do_screen_marks(X, options)
}

local_test <- function(X, ..., mark = NULL, window = NULL, statistic = NULL, weighting = NULL, r_max = NULL,
                       permutations = NULL, report = NULL, r_min = NULL, simulations = NULL, null_model = NULL,
                       alpha = NULL, envelope = NULL, alternative = NULL, `function` = NULL, correction = NULL,
                       r_count = NULL, smoothing = NULL, smoothing_bandwidth = NULL, normalisation = NULL,
                       against = NULL, joint = NULL, joint_at = NULL, pseudocount = NULL, intensity = NULL,
                       intensity_edge = NULL, intensity_bandwidth = NULL, leave_one_out = FALSE,
                       voronoi_retention = NULL, voronoi_repeats = NULL, x = NULL, y = NULL, z = NULL, where = NULL,
                       by = NULL, outside = NULL, covariate = NULL, marks_from = NULL, id = NULL, marks_id = NULL,
                       matrix = NULL, mark_names = NULL, obsm = NULL, repair_window = FALSE, window_scale = NULL,
                       network = NULL, snap = NULL, join_crossings = FALSE, crs = NULL, project = NULL, decimal = NULL,
                       encoding = NULL, sheet = NULL, table = NULL, seed = NULL, threads = NULL, figures = NULL,
                       force = FALSE, groups = NULL) {
  options <- given_options(
    ..., mark = mark, window = window, statistic = statistic, weighting = weighting, r_max = r_max,
    permutations = permutations, report = report, r_min = r_min, simulations = simulations, null_model = null_model,
    alpha = alpha, envelope = envelope, alternative = alternative, `function` = `function`, correction = correction,
    r_count = r_count, smoothing = smoothing, smoothing_bandwidth = smoothing_bandwidth, normalisation = normalisation,
    against = against, joint = joint, joint_at = joint_at, pseudocount = pseudocount, intensity = intensity,
    intensity_edge = intensity_edge, intensity_bandwidth = intensity_bandwidth, leave_one_out = flag(leave_one_out),
    voronoi_retention = voronoi_retention, voronoi_repeats = voronoi_repeats, x = x, y = y, z = z, where = where,
    by = by, outside = outside, covariate = covariate, marks_from = marks_from, id = id, marks_id = marks_id,
    matrix = matrix, mark_names = mark_names, obsm = obsm, repair_window = flag(repair_window),
    window_scale = window_scale, network = network, snap = snap, join_crossings = flag(join_crossings), crs = crs,
    project = project, decimal = decimal, encoding = encoding, sheet = sheet, table = table, seed = seed,
    threads = threads, figures = figures, force = flag(force), groups = groups
  )
  do_local_test(X, options)
}

compare_groups <- function(X, ..., group = NULL, by = NULL, subject = NULL, block = NULL, mark = NULL, window = NULL,
                           statistic = NULL, reference = NULL, report = NULL, group_null = NULL, r_min = NULL,
                           permutations = NULL, simulations = NULL, alpha = NULL, envelope = NULL, alternative = NULL,
                           `function` = NULL, weighting = NULL, correction = NULL, r_max = NULL, r_count = NULL,
                           smoothing = NULL, smoothing_bandwidth = NULL, normalisation = NULL, against = NULL,
                           joint = NULL, joint_at = NULL, pseudocount = NULL, intensity = NULL, intensity_edge = NULL,
                           intensity_bandwidth = NULL, leave_one_out = FALSE, voronoi_retention = NULL,
                           voronoi_repeats = NULL, x = NULL, y = NULL, z = NULL, where = NULL, outside = NULL,
                           covariate = NULL, marks_from = NULL, id = NULL, marks_id = NULL, matrix = NULL,
                           mark_names = NULL, obsm = NULL, repair_window = FALSE, window_scale = NULL, network = NULL,
                           snap = NULL, join_crossings = FALSE, crs = NULL, project = NULL, decimal = NULL,
                           encoding = NULL, sheet = NULL, table = NULL, seed = NULL, threads = NULL, figures = NULL,
                           force = FALSE) {
  options <- given_options(
    ..., group = group, by = by, subject = subject, block = block, mark = mark, window = window, statistic = statistic,
    reference = reference, report = report, group_null = group_null, r_min = r_min, permutations = permutations,
    simulations = simulations, alpha = alpha, envelope = envelope, alternative = alternative, `function` = `function`,
    weighting = weighting, correction = correction, r_max = r_max, r_count = r_count, smoothing = smoothing,
    smoothing_bandwidth = smoothing_bandwidth, normalisation = normalisation, against = against, joint = joint,
    joint_at = joint_at, pseudocount = pseudocount, intensity = intensity, intensity_edge = intensity_edge,
    intensity_bandwidth = intensity_bandwidth, leave_one_out = flag(leave_one_out),
    voronoi_retention = voronoi_retention, voronoi_repeats = voronoi_repeats, x = x, y = y, z = z, where = where,
    outside = outside, covariate = covariate, marks_from = marks_from, id = id, marks_id = marks_id, matrix = matrix,
    mark_names = mark_names, obsm = obsm, repair_window = flag(repair_window), window_scale = window_scale,
    network = network, snap = snap, join_crossings = flag(join_crossings), crs = crs, project = project,
    decimal = decimal, encoding = encoding, sheet = sheet, table = table, seed = seed, threads = threads,
    figures = figures, force = flag(force)
  )
  do_compare_groups(X, options)
}

mark_curves <- function(X, ..., mark = NULL, window = NULL, `function` = NULL, statistic = NULL, weighting = NULL,
                        r_max = NULL, by = NULL, correction = NULL, r_count = NULL, smoothing = NULL,
                        smoothing_bandwidth = NULL, normalisation = NULL, against = NULL, joint = NULL, joint_at = NULL,
                        pseudocount = NULL, intensity = NULL, intensity_edge = NULL, intensity_bandwidth = NULL,
                        leave_one_out = FALSE, voronoi_retention = NULL, voronoi_repeats = NULL, x = NULL, y = NULL,
                        z = NULL, where = NULL, outside = NULL, covariate = NULL, marks_from = NULL, id = NULL,
                        marks_id = NULL, matrix = NULL, mark_names = NULL, obsm = NULL, repair_window = FALSE,
                        window_scale = NULL, network = NULL, snap = NULL, join_crossings = FALSE, crs = NULL,
                        project = NULL, decimal = NULL, encoding = NULL, sheet = NULL, table = NULL, seed = NULL,
                        threads = NULL) {
  options <- given_options(
    ..., mark = mark, window = window, `function` = `function`, statistic = statistic, weighting = weighting,
    r_max = r_max, by = by, correction = correction, r_count = r_count, smoothing = smoothing,
    smoothing_bandwidth = smoothing_bandwidth, normalisation = normalisation, against = against, joint = joint,
    joint_at = joint_at, pseudocount = pseudocount, intensity = intensity, intensity_edge = intensity_edge,
    intensity_bandwidth = intensity_bandwidth, leave_one_out = flag(leave_one_out),
    voronoi_retention = voronoi_retention, voronoi_repeats = voronoi_repeats, x = x, y = y, z = z, where = where,
    outside = outside, covariate = covariate, marks_from = marks_from, id = id, marks_id = marks_id, matrix = matrix,
    mark_names = mark_names, obsm = obsm, repair_window = flag(repair_window), window_scale = window_scale,
    network = network, snap = snap, join_crossings = flag(join_crossings), crs = crs, project = project,
    decimal = decimal, encoding = encoding, sheet = sheet, table = table, seed = seed, threads = threads
  )
  do_mark_curves(X, options)
}

mark_maps <- function(X, ..., mark = NULL, window = NULL, at = NULL, cells = NULL, layer = NULL, out = NULL,
                      intensity = NULL, intensity_edge = NULL, intensity_bandwidth = NULL, leave_one_out = FALSE,
                      voronoi_retention = NULL, voronoi_repeats = NULL, x = NULL, y = NULL, z = NULL, where = NULL,
                      by = NULL, outside = NULL, covariate = NULL, marks_from = NULL, id = NULL, marks_id = NULL,
                      matrix = NULL, mark_names = NULL, obsm = NULL, repair_window = FALSE, window_scale = NULL,
                      network = NULL, snap = NULL, join_crossings = FALSE, crs = NULL, project = NULL, decimal = NULL,
                      encoding = NULL, sheet = NULL, table = NULL, seed = NULL, threads = NULL, format = NULL,
                      force = FALSE) {
  options <- given_options(
    ..., mark = mark, window = window, at = at, cells = cells, layer = layer, out = out, intensity = intensity,
    intensity_edge = intensity_edge, intensity_bandwidth = intensity_bandwidth, leave_one_out = flag(leave_one_out),
    voronoi_retention = voronoi_retention, voronoi_repeats = voronoi_repeats, x = x, y = y, z = z, where = where,
    by = by, outside = outside, covariate = covariate, marks_from = marks_from, id = id, marks_id = marks_id,
    matrix = matrix, mark_names = mark_names, obsm = obsm, repair_window = flag(repair_window),
    window_scale = window_scale, network = network, snap = snap, join_crossings = flag(join_crossings), crs = crs,
    project = project, decimal = decimal, encoding = encoding, sheet = sheet, table = table, seed = seed,
    threads = threads, format = format, force = flag(force)
  )
  do_mark_maps(X, options)
}

envelope_test <- function(curves, ..., alpha = NULL, alternative = NULL, envelope = NULL, r_min = NULL) {
  options <- given_options(
    ..., alpha = alpha, alternative = alternative, envelope = envelope, r_min = r_min
  )
  do_envelope_test(curves, options)
}

run_study <- function(study, out = tempfile(fileext = ".h5"), replicates = NULL, seed = NULL, threads = NULL,
                      force = FALSE, ..., shard = NULL, allow_scripts = FALSE) {
  options <- given_options(
    ..., shard = shard, allow_scripts = flag(allow_scripts)
  )
  do_run_study(study, out, replicates, seed, threads, force, options)
}

plan_study <- function(study, ..., out = NULL, replicates = NULL, shard = NULL, seed = NULL, allow_scripts = FALSE,
                       threads = NULL, force = FALSE) {
  options <- given_options(
    ..., out = out, replicates = replicates, shard = shard, seed = seed, allow_scripts = flag(allow_scripts),
    threads = threads, force = flag(force)
  )
  do_plan_study(study, options)
}

solve_study <- function(study, parameter, between, power = 0.8, out = tempfile(fileext = ".h5"), ..., replicates = NULL,
                        seed = NULL, allow_scripts = FALSE, threads = NULL, force = FALSE) {
  options <- given_options(
    ..., replicates = replicates, seed = seed, allow_scripts = flag(allow_scripts), threads = threads,
    force = flag(force)
  )
  do_solve_study(study, parameter, between, power, out, options)
}

read_study <- function(file, table = c("summary", "tests"), ..., alpha = NULL, versus = NULL, curves = FALSE) {
  options <- given_options(
    ..., alpha = alpha, versus = versus, curves = flag(curves)
  )
  do_read_study(file, table, options)
}

summarise_study <- function(file, format = "table", ..., alpha = NULL, versus = NULL, curves = FALSE) {
  options <- given_options(
    ..., alpha = alpha, versus = versus, curves = flag(curves)
  )
  do_summarise_study(file, format, options)
}

report_study <- function(file, out = NULL, ..., figures = NULL, threads = NULL, force = FALSE) {
  options <- given_options(
    ..., figures = figures, threads = threads, force = flag(force)
  )
  do_report_study(file, out, options)
}

simulate_study <- function(study, scenario, replicate = 1, parameters = NULL, ..., seed = NULL, allow_scripts = FALSE) {
  options <- given_options(
    ..., seed = seed, allow_scripts = flag(allow_scripts)
  )
  do_simulate_study(study, scenario, replicate, parameters, options)
}

replay_study <- function(file, scenario, replicate = 1, parameters = NULL, ..., variant = NULL, allow_scripts = FALSE,
                         threads = NULL) {
  options <- given_options(
    ..., variant = variant, allow_scripts = flag(allow_scripts), threads = threads
  )
  do_replay_study(file, scenario, replicate, parameters, options)
}

merge_studies <- function(shards, out, ..., force = FALSE) {
  options <- given_options(
    ..., force = flag(force)
  )
  do_merge_studies(shards, out, options)
}

submit_study <- function(study, out, shards, ..., replicates = NULL, max_running = NULL, program = NULL, wait = FALSE,
                         dry_run = FALSE, sbatch = NULL, seed = NULL, allow_scripts = FALSE, force = FALSE) {
  options <- given_options(
    ..., replicates = replicates, max_running = max_running, program = program, wait = flag(wait),
    dry_run = flag(dry_run), sbatch = sbatch, seed = seed, allow_scripts = flag(allow_scripts), force = flag(force)
  )
  do_submit_study(study, out, shards, options)
}

study_status <- function(file, ...) {
  options <- given_options(
    ...
  )
  do_study_status(file, options)
}

# nolint end
