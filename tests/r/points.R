# Holds marklab's functions of the points, and its fitted models, against spatstat.
suppressMessages(library(spatstat))
program <- commandArgs(trailingOnly = TRUE)

marklab <- function(command, pattern, ...) {
  write.csv(coords(pattern), "pattern.csv", row.names = FALSE)
  if (inherits(pattern, "pp3")) {
    window <- c("--z z --window", paste(unlist(unclass(pattern$domain)[1:3]), collapse = ","))
  } else {
    rings <- as.polygonal(pattern$window)$bdry
    vertices <- lapply(seq_along(rings), function(k) data.frame(rings[[k]][c("x", "y")], ring = k))
    write.csv(do.call(rbind, vertices), "window.csv", row.names = FALSE)
    window <- "--window window.csv"
  }
  jsonlite::fromJSON(system2(program, c(command, "pattern.csv", window, "--format json", ...), TRUE, FALSE))
}

# The error is relative to the largest value, and is taken where both have one.
agree <- function(what, ours, theirs, tolerance) {
  both <- is.finite(ours) & is.finite(theirs)
  error <- max(abs(ours - theirs)[both]) / max(abs(theirs[both]))
  if (length(ours) != length(theirs) || mean(both) < 0.5 || error > tolerance) {
    stop(sprintf("%s differs by %g", what, error))
  }
  cat(sprintf("%s agrees to %.1g\n", what, error))
}

curve_of <- function(pattern, name, ...) {
  found <- marklab("curves", pattern, "--function", name, ...)
  # spatstat's r must not fall on a distance in the data, where it counts a pair as outside.
  list(r = found$r * (1 + 2e-9), values = found$curves$values[[1]])
}

write_raster <- function(image, path) {
  header <- c(ncols = image$dim[2], nrows = image$dim[1], xllcenter = image$xcol[1], yllcenter = image$yrow[1],
              dx = image$xstep, dy = image$ystep)
  writeLines(sprintf("%s %.17g", names(header), header), path)
  write.table(image$v[rev(seq_len(image$dim[1])), ], path, append = TRUE, row.names = FALSE, col.names = FALSE)
}

# spatstat's border estimates keep a place until one step of r after it has reached the edge. This blanks those steps.
without_late_steps <- function(curve, to_edge) {
  late <- findInterval(c(to_edge * (1 - 1e-8), to_edge * (1 + 1e-8)), curve$r) + 1
  replace(curve$values, late[late <= length(curve$r)], NA)
}

locations_to_edge <- function(pattern) unique(as.vector(bdist.pixels(as.mask(pattern$window, dimyx = 128))$v))

compare_homogeneous <- function(name, pattern) {
  plain <- c("--weighting homogeneous --r-max 0.2003")
  l <- curve_of(pattern, "l-function", plain, "--correction ripley")
  agree(paste(name, "Lest"), l$values, Lest(pattern, r = l$r, correction = "isotropic")$iso, 1e-5)
  for (correction in c("border", "none")) {
    check <- function(what, ours, estimator, to_edge, tolerance) {
      curve <- curve_of(pattern, ours, plain, "--correction", correction)
      theirs <- estimator(pattern, r = curve$r, correction = if (correction == "border") "rs" else "none")[[3]]
      agree(paste(name, what, correction), without_late_steps(curve, to_edge), theirs, tolerance)
    }
    check("Gest", "g-function", Gest, bdist.points(pattern), 1e-5)
    # spatstat's distance map passes the nearest point from pixel to pixel, which misses it for a few of them.
    check("Fest", "f-function", Fest, locations_to_edge(pattern), 2e-3)
  }
}
for (name in c("cells", "redwood", "japanesepines")) compare_homogeneous(name, get(name))

ours <- curve_of(japanesepines, "j-function", "--weighting homogeneous --r-max 0.1003")
pines_to_edge <- c(bdist.points(japanesepines), locations_to_edge(japanesepines))
agree("japanesepines Jest", without_late_steps(ours, pines_to_edge),
      Jest(japanesepines, r = ours$r, correction = "rs")$rs, 1e-5)

set.seed(1)
in_box <- runifpoint3(200, box3(c(0, 2), c(0, 1), c(0, 1)))
ours <- curve_of(in_box, "l-function", "--weighting homogeneous --r-max 0.25 --r-count 65")
k <- K3est(in_box, rmax = 0.25, nrval = 65, correction = "translation")$trans * 200 / 199
agree("a box K3est", ours$values, (3 * k / (4 * pi))^(1 / 3), 1e-5)

# The inhomogeneous forms. spatstat's G is a plain mean over the points, where van Lieshout's has the weights 1 /
# intensity, and spatstat keeps its least intensity below 0.95 of that at the points. So the intensity falls in one
# corner that holds no point, and is otherwise almost constant for G.
compare_inhomogeneous <- function(what, name, estimator, slope, tolerance) {
  image <- as.im(function(x, y) ifelse(x < 0.01 & y < 0.01, 30, 60 + slope * x), square(1), dimyx = 128)
  write_raster(image, "lambda.asc")
  ours <- curve_of(japanesepines, name, "--weighting inhomogeneous --covariate lambda=lambda.asc",
                   "--intensity column:lambda --r-max 0.1503 --correction",
                   if (name == "l-function") "translation" else "border")
  agree(what, without_late_steps(ours, pines_to_edge), estimator(image[japanesepines], ours$r)[[3]], tolerance)
}
compare_inhomogeneous("Linhom", "l-function", function(lambda, r) {
  Linhom(japanesepines, lambda, r = r, correction = "translate", renormalise = FALSE)
}, 40, 1e-5)
compare_inhomogeneous("Finhom", "f-function", function(lambda, r) Finhom(japanesepines, lambda, 30, r = r), 40, 1e-2)
compare_inhomogeneous("Ginhom", "g-function", function(lambda, r) Ginhom(japanesepines, lambda, 30, r = r), 1, 1e-2)

# The fits. spatstat's search stops at a relative change of 1e-8 in the contrast, which leaves about three digits.
fit_of <- function(pattern, null, ...) marklab("test", pattern, "--null-model", null, "--simulations 19", ...)$model
compare_fits <- function(name, pattern, trend, ...) {
  thomas <- fit_of(pattern, "thomas", ...)
  theirs <- kppm(pattern, trend, "Thomas", data = bei.extra)$clustpar
  agree(paste(name, "kppm Thomas"), c(thomas$parents, thomas$scale) / theirs, c(1, 1), 5e-3)
  lgcp <- fit_of(pattern, "lgcp", ...)
  theirs <- kppm(pattern, trend, "LGCP", data = bei.extra)$clustpar
  agree(paste(name, "kppm LGCP"), c(lgcp$variance, lgcp$scale) / theirs, c(1, 1), 5e-3)
}
compare_fits("redwood", redwood, ~1)

write_raster(bei.extra$elev, "elev.asc")
write_raster(bei.extra$grad, "grad.asc")
terrain <- "--covariate elev=elev.asc --covariate grad=grad.asc --intensity model:elev,grad --r-max 10"
compare_fits("bei", bei, ~ elev + grad, terrain)
agree("bei ppm", fit_of(bei, "poisson", terrain)$coefficients / coef(ppm(bei ~ elev + grad, data = bei.extra)),
      rep(1, 3), 2e-3)

finding <- function(pattern) paste(marklab("test", pattern)$findings, collapse = " ")
stopifnot(
  grepl("more regular", finding(cells)), !grepl("clustered", finding(cells)),
  grepl("more clustered", finding(redwood)), !grepl("regular", finding(redwood)),
  !marklab("test", japanesepines)$tests$rejected
)
