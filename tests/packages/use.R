# Uses the installed R package. The argument is the folder of cases.
suppressMessages(library(spatstat))
library(marklab)
case <- function(name) file.path(commandArgs(trailingOnly = TRUE), name)
fails_with <- function(call, words) grepl(words, tryCatch(call, error = conditionMessage), fixed = TRUE)[1]
observed <- function(...) mark_test(spruces, ..., permutations = 19, seed = 1)$tests[[1]]$observed

for (name in c("longleaf", "polygon")) {
  result <- mark_test(readRDS(case(paste0(name, ".rds"))), seed = 7)
  expected <- jsonlite::fromJSON(case(paste0(name, ".json")))$tests
  for (field in c("p_value", "observed", "central", "lower", "upper")) {
    stopifnot(identical(unlist(lapply(result$tests, `[[`, field)), as.numeric(unlist(expected[[field]]))))
  }
}

draw <- function(seed) {
  set.seed(seed)
  mark_test(spruces, permutations = 99, keep_permuted = TRUE)
}
result <- draw(1)
one <- result[statistic = "variogram", weighting = "homogeneous"]
curves <- permuted_curves(one)
pdf(NULL)
plot(result)
plot(as.fv(one))
slope <- function(x, y) 0.05 + x / 2000
stopifnot(
  identical(result, draw(1)), !identical(result$tests, draw(2)$tests),
  any(grepl("random labelling", capture.output(result))),
  dim(as.data.frame(result)) == c(4 * 513, 12),
  identical(as.fv(one)$obs, one$tests[[1]]$observed),
  dim(curves$sim_m) == c(length(curves$r), 99),
  isTRUE(all.equal(rowMeans(cbind(curves$obs, curves$sim_m)), one$tests[[1]]$central, tolerance = 1e-6)),
  identical(observed(intensity = slope), observed(intensity = slope(spruces$x, spruces$y))),
  isTRUE(all.equal(observed(intensity = as.im(slope, Window(spruces))), observed(intensity = slope), tolerance = 1e-3)),
  !isTRUE(all.equal(observed(), observed(intensity = slope), tolerance = 1e-3)),
  mark_test(amacrine)$tests[[1]]$statistic == "equality",
  length(suppressWarnings(mark_test(finpines, statistic = c("variogram", "isham")))$tests) == 8,
  fails_with(mark_test(spruces, rmax = 3), "Did you mean 'r_max'"),
  fails_with(mark_test(cells, null_model = "labelling"), "needs marks")
)

# The points themselves, with spatstat's images as covariates and as the intensity.
of_points <- function(...) mark_test(..., simulations = 19, r_count = 9, seed = 1)
combined <- mark_test(cells, `function` = c("l-function", "g-function"), r_count = 9, keep_permuted = TRUE, seed = 1)
plot(combined)
terrain <- of_points(bei, null_model = "poisson", intensity = "model:elev,grad", covariate = bei.extra, r_max = 10)
by_image <- function(intensity) {
  of_points(unmark(spruces), null_model = "poisson", weighting = "inhomogeneous", intensity = intensity)$tests[[1]]
}
stopifnot(
  length(combined$tests) == 2, combined$tests[[1]]$rejected, nrow(as.data.frame(combined)) == 2 * 9,
  ncol(permuted_curves(combined[statistic = "g-function"])$sim_m) == 1000,
  isTRUE(all.equal(of_points(redwood, null_model = "thomas")$model$parents, 23.55, tolerance = 1e-3)),
  isTRUE(all.equal(terrain$model$coefficients, c(-8.564, 0.02144, 5.846), tolerance = 1e-3)),
  isTRUE(all.equal(by_image(slope)$observed, by_image(as.im(slope, Window(spruces)))$observed, tolerance = 1e-2)),
  of_points(amacrine, statistic = "k-cross:on:off", null_model = "shift")$settings$null_model == "shift"
)

rates <- run_study(case("study.yaml"), "out.h5")
stopifnot(
  isTRUE(all.equal(rates$rate, read.csv(case("expected.csv"))$rate)),
  identical(rates, read_study("out.h5")),
  nrow(read_study("out.h5", "tests")) == 120
)

streets <- setmarks(chicago, coords(chicago)$x + 1)
stack <- setmarks(osteo$pts[[20]], seq_len(npoints(osteo$pts[[20]])))
stems <- data.frame(as.data.frame(spruces), side = ifelse(spruces$x > 28, "east", "west"))
kest <- mark_curves(unmark(streets), weighting = "homogeneous", r_max = 200, r_count = 5)
own <- envelope(cells, Kest, nsim = 39, savefuns = TRUE, verbose = FALSE)
report_study("out.h5", "study.html")
stopifnot(
  grepl("network of length 31150 in 503 segments", mark_test(streets, report = "streets.html")$text),
  isTRUE(all.equal(kest$value[kest$`function` == "k-function"], linearK(unmark(streets), r = 0:4 * 50)$est, 0.01)),
  grepl("in a box of", suppressWarnings(mark_test(stack, outside = "drop", r_max = 40))$text),
  identical(names(mark_maps(spruces, at = "points")), c("x", "y", "intensity", "marks_mean", "marks_variance")),
  identical(envelope_test(curves)$p_value[1], one$tests[[1]]$p_value),
  envelope_test(own)$rejected[1] == 1,
  mark_test(spruces, against = spruces$x)$tests[[1]]$mark == "marks against against",
  nrow(local_test(spruces, r_count = 9, permutations = 39)) == 4 * npoints(spruces),
  compare_groups(cbind(stems, part = rep_len(1:8, nrow(stems)), odd = rep_len(1:2, nrow(stems))),
    mark = "marks", window = "bbox", by = "part", group = "odd", reference = "1", group_null = "shuffle"
  )$question[1] == "whether the curve of '2' differs from that of '1'",
  identical(mark_test(stems, mark = "marks", window = Window(spruces), seed = 1)$tests,
            mark_test(spruces, seed = 1)$tests),
  identical(names(mark_test(stems, mark = "marks", by = "side", window = "bbox")), c("side = west", "side = east")),
  mark_test(stems, mark = "log(marks)", where = "x<=28", window = "disc:14,19,30")$points == sum(spruces$x <= 28),
  fails_with(mark_test(stems, mark = "marks", window = c(0, 9, 0, 9)), 'outside = "drop"'),
  replay_study("out.h5", "slope", 2)$points == nrow(simulate_study(case("study.yaml"), "slope", 2)),
  all(read_study("out.h5", alpha = 0.5)$rate >= rates$rate),
  identical(merge_studies("out.h5", "merged.h5"), rates), grepl("complete", study_status("merged.h5")),
  grepl("tabular", summarise_study("out.h5", "latex")), grepl("Estimated", plan_study(case("study.yaml"))),
  file.size(c("streets.html", "study.html")) > 10000
)

# Every result says how it was made, and keeps the tests that failed.
with_flat <- setmarks(spruces, data.frame(size = marks(spruces), flat = 1))
made <- suppressWarnings(mark_test(with_flat, permutations = 39, seed = 5))
points <- suppressWarnings(local_test(with_flat, permutations = 39, r_count = 5, seed = "18446744073709551615"))
again <- suppressWarnings(do.call(mark_test, c(list(with_flat, seed = made$seed), made$settings)))
stopifnot(
  made$version == as.character(packageVersion("marklab")), made$seed == 5, made$settings$intensity_bandwidth == "cvl",
  identical(again$tests, made$tests),
  made$untested$mark == "flat", nrow(made$untested) == 4, grepl("constant", made$untested$reason),
  attr(points, "seed") == "18446744073709551615", nrow(attr(points, "untested")) == 4,
  identical(mark_curves(spruces, r_count = 5), mark_curves(spruces, r_count = 5)),
  attr(read_study(case("expected.h5"), "tests"), "seed") == attr(read_study(case("expected.h5")), "seed")
)

counts <- matrix(rpois(3 * 134, 0.4), 3, dimnames = list(c("a", "b", "c"), paste0("tree", 1:134)))
screened <- function(...) mark_test(..., screen = TRUE, permutations = 99, r_count = 9, seed = 1)
ranked <- screened(setmarks(spruces, as.data.frame(t(counts))))
trees <- data.frame(coords(spruces), row.names = colnames(counts))[134:1, ]
stopifnot(
  nrow(ranked) == 12, identical(screened(unmark(spruces), marks_from = as(counts, "CsparseMatrix")), ranked),
  identical(screened(unmark(spruces), marks_from = t(counts)), ranked),
  identical(screened(unmark(spruces), marks_from = as(counts, "TsparseMatrix")), ranked),
  identical(screened(trees, mark = "*", window = Window(spruces), marks_from = counts), ranked),
  fails_with(screened(spruces, marks_from = counts[, -1]), "there are 134 points")
)

# A screen finds the one gene that has a pattern, and its next call tests that gene.
data <- data.frame(x = runif(600), y = runif(600))
marks_from <- matrix(rpois(600 * 12, 1), 600, dimnames = list(NULL, c(paste0("gene", 1:11), "Blank-1")))
marks_from[, 4] <- rpois(600, 3 * data$x)
genes <- screen_marks(data, marks_from = as(marks_from, "CsparseMatrix"), seed = 3)
in_square <- screen_marks(ppp(data$x, data$y, marks = as.data.frame(marks_from)), seed = 3)
stopifnot(
  genes$mark[1] == "gene4", isTRUE(genes$passes[1]), genes$control[12] == "Blank", is.na(genes$p_fdr[12]),
  attr(genes, "settings")$size == "total", attr(genes, "seed") == 3, identical(in_square$p_value, genes$p_value),
  eval(str2lang(attr(genes, "next_command")))$tests[[1]]$rejected,
  fails_with(screen_marks(data, marks_from = marks_from, size = "area"), "no column 'area'")
)

# A matrix whose points alone have names is joined by those names.
nameless <- unname(counts)
colnames(nameless) <- colnames(counts)
stopifnot(identical(
  screened(trees, mark = "*", window = Window(spruces), marks_from = nameless)$p_value, ranked$p_value
))

# Odd columns matter only if they are named.
stems <- data.frame(coords(spruces), dbh = marks(spruces), day = as.Date("2024-05-01") + (spruces$x > 30))
stems$notes <- as.list(stems$x)
stems$scores <- cbind(stems$x, stems$y)
points_of <- function(...) mark_test(..., permutations = 19, r_count = 9)$points
stopifnot(
  points_of(stems, mark = "dbh", window = "bbox") == 134,
  points_of(stems, mark = "dbh", window = "bbox", where = "day=2024-05-01") == sum(spruces$x <= 30),
  points_of(setmarks(spruces, stems[c("dbh", "day")]), mark = "dbh") == 134,
  fails_with(points_of(stems, mark = "scores", window = "bbox"), "'scores' should hold numbers")
)

data <- stems
seen <- inspect_data(data)
stopifnot(
  seen$rows == 134, is.na(seen$layout), identical(seen$coordinates, c("x", "y")), length(seen$warnings) == 0,
  identical(seen$columns$column, c("x", "y", "dbh")), eval(parse(text = seen$next_command))$points == 134,
  identical(inspect_data(case("longleaf.csv"))$format, "text with commas"), length(capture.output(seen)) > 5
)

writeLines("test <- function(pattern, parameters) pnorm(rnorm(1) - parameters$effect)", "z.R")
writeLines(c("window: [0, 1, 0, 1]", "parameters: {effect: [1]}", "variants: {z: {script: z.R}}",
             "scenarios: [{name: a, process: {type: poisson, points: 3}, marks: x}]"), "z.yaml")
stopifnot(
  fails_with(run_study("z.yaml"), "allow_scripts = TRUE"),
  abs(solve_study("z.yaml", "effect", c(0, 6), allow_scripts = TRUE)$value - 2.4865) < 0.2
)

# Options are named arguments, which R matches only by their whole names. The program's own spelling still works.
stopifnot(
  c("r_max", "null_model", "function", "keep_permuted") %in% names(formals(mark_test)),
  fails_with(mark_test(spruces, perm = 19), "there is no option 'perm'"),
  fails_with(mark_test(spruces, 19), "give each option once, by name"),
  fails_with(screen_marks(spruces, intensity = spruces$x), "there is no option 'intensity'"),
  identical(observed(`leave-one-out` = TRUE), observed(leave_one_out = TRUE)),
  identical(observed(leave_one_out = FALSE, r_max = NULL), observed()),
  identical(simulate_study("z.yaml", "a", parameter = c(effect = 1)), simulate_study("z.yaml", "a", 1, c(effect = 1))),
  fails_with(read_study("out.h5", "tests", alpha = 0.1), "options are for the summary")
)

# Returns the texts that a plot has drawn, which an uncompressed PDF holds one to a line.
drawn <- function(plotting) {
  pdf("plot.pdf", compress = FALSE, useKerning = FALSE)
  tryCatch(plotting, finally = dev.off())
  lines <- grep(") Tj$", readLines("plot.pdf"), value = TRUE, useBytes = TRUE)
  gsub("\\\\(.)", "\\1", sub("^[^(]*\\((.*)\\) Tj$", "\\1", lines, useBytes = TRUE), useBytes = TRUE)
}
printed <- function(value) paste(capture.output(value), collapse = "\n")

# A whole table prints its findings. A part of it, or a changed copy, prints as the data frame that it is.
changed <- rates
changed$rate <- 100 * changed$rate
stopifnot(
  is.data.frame(rates), identical(class(as.data.frame(rates)), "data.frame"),
  startsWith(printed(rates), printed(summarise_study("out.h5")))
)
for (part in list(head(rates, 2), rates[c("scenario", "rate")], rates[0, ], changed, rbind(rates, rates))) {
  stopifnot(identical(printed(part), printed(as.data.frame(part))))
}
stopifnot(identical(rates[, "rate"], rates$rate))

# A study's plot has rows for scenarios, or curves along a parameter. It takes names as they are.
writeLines(c(
  "replicates: 3", "window: [0, 1, 0, 1]", "parameters: {n: [20, 30, 40], effect: [0, 1]}",
  "analysis: {permutations: 19, r_count: 5, statistic: variogram, alpha: 0.1}",
  "variants: {'a^2 %s': {}, other: {envelope: rank}}",
  "scenarios: [{name: sqrt(x), process: {type: poisson, points: n}, marks: 'effect * x + uniform(0, 1)'}]"
), "grid.yaml")
grid_rates <- run_study("grid.yaml")
stopifnot(
  c("Power (%)", "Type I error (%)", "slope, variogram", "homogeneous") %in% drawn(plot(rates)),
  c("n", "sqrt(x), variogram", "effect = 1", "a^2 %s, homogeneous") %in% drawn(plot(grid_rates)),
  c("effect", "n = 30") %in% drawn(plot(grid_rates, along = "effect")),
  !"effect = 0" %in% drawn(plot(subset(grid_rates, effect == 1))),
  attr(subset(grid_rates, effect == 1), "for_plot")$levels == 0.1,
  "rate" %in% drawn(plot(grid_rates[c("n", "rate")])),
  fails_with(plot(grid_rates, along = "size"), "It has: n, effect"),
  fails_with(plot(grid_rates[0, ]), "there is no test to plot")
)

# A local test has a map for each test that could be made, in any space.
locally <- function(...) suppressWarnings(local_test(..., statistic = "variogram", permutations = 39, r_count = 5))
stopifnot(
  grepl("Stand out", printed(points)), sum(startsWith(drawn(plot(points)), "size, ")) == 4,
  !any(startsWith(drawn(plot(points)), "flat, ")),
  nrow(attr(locally(streets), "for_plot")$outline) == 503,
  "x (seen along z)" %in% drawn(plot(locally(stack, outside = "drop", r_max = 40)))
)

# A comparison has two panels for each pair of groups.
plots <- data.frame(as.data.frame(longleaf), part = rep_len(1:9, 584), arm = rep_len(c("a", "b", "c"), 584))
arms <- compare_groups(plots, mark = "marks", window = "bbox", by = "part", group = "arm", reference = "a", r_count = 9)
stopifnot(
  grepl("Settings", printed(arms)), c("b minus a", "c minus a", "Mean variogram") %in% drawn(plot(arms)),
  !"b minus a" %in% drawn(plot(arms[arms$first == "c", ]))
)

# A screen names its best marks, and prints the call that suits data in memory.
stopifnot(
  c("1. gene4", "control") %in% drawn(plot(genes)), grepl(attr(genes, "next_command"), printed(genes), fixed = TRUE),
  "mine" %in% drawn(plot(envelope_test(own, alternative = "less"), main = "mine"))
)

# The results of subsets are a named list, which prints, plots and stacks them all.
stems$half <- ifelse(stems$x < 28, "west", "east")
halves <- mark_test(stems, mark = "dbh", by = "half", window = "bbox", permutations = 39, r_count = 5)
stacked <- as.data.frame(halves)
stopifnot(
  inherits(halves, "list"), inherits(halves[["half = east"]], "mark_test"),
  identical(stacked$group, rep(names(halves), each = 4 * 5)),
  identical(stacked$r[stacked$group == "half = east"], as.data.frame(halves[["half = east"]])$r),
  sum(startsWith(drawn(plot(halves)), "half = east, p = ")) == 4,
  startsWith(printed(halves), "The table, half = west"), grepl("\nThe table, half = east", printed(halves)),
  identical(printed(halves[2]), printed(halves[[2]]))
)
halves$note <- "mine"
stopifnot(grepl("mine", printed(halves)))

# What is printed starts with a capital, and advises what suits R.
stopifnot(startsWith(printed(result), "The pattern: "), grepl("use\\sas.data.frame\\(\\)", printed(points)))

# A plot in a file says so if it has several pages.
many_rates <- rbind(grid_rates, grid_rates, grid_rates)
many_rates$scenario <- rep(c("a", "b", "c"), each = nrow(grid_rates))
said <- function(plotting) capture.output(invisible(drawn(plotting)), type = "message")
stopifnot(
  isTRUE(startsWith(said(plot(many_rates, along = "effect")), "The plot has 2 pages")),
  length(said(plot(subset(grid_rates, effect == 1)))) == 0
)

# A plot leaves the device's settings as it found them.
par(cex = 0.9)
before <- par("mfrow", "mar", "oma", "cex")
for (table in list(rates, arms, points, genes)) plot(table)
stopifnot(identical(par("mfrow", "mar", "oma", "cex"), before))

held <- hdf5r::H5File$new("out.h5", mode = "r")
stopifnot(
  identical(read_study("out.h5")$rate, held[["summary/rate"]][]),
  fails_with(hdf5r::H5File$new(case("study.yaml"), mode = "r"), "HDF5-API Errors")
)

system(sprintf("(sleep 1; kill -INT %d) &", Sys.getpid()))
stopped <- tryCatch(run_study(case("study.yaml"), "out.h5", replicates = 1e6), interrupt = function(signal) TRUE)
stopifnot(isTRUE(stopped), suppressWarnings(read_study("out.h5"))$missing > 0)
