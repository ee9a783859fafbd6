# Rasters as the engine takes them. It reads them from files, so a spatstat image is first written to one.

# A test of the points draws new ones, and G, F and J have test locations. Both need the intensity away from the points.
needs_raster <- function(name, pattern, data, intensity, options) {
  is_nearest <- any(grepl("[gfj][-_]function", options[["function"]], ignore.case = TRUE))
  is_surface <- is.function(intensity) || spatstat.geom::is.im(intensity)
  inherits(pattern, "ppp") && length(data$marks) == 0 && is_surface && (name == "test" || is_nearest)
}

as_image <- function(intensity, pattern) {
  if (is.function(intensity)) spatstat.geom::as.im(intensity, pattern$window, dimyx = 256) else intensity
}

# Returns a text NAME=FILE for each raster of a named list. A text that has this form already needs no name.
covariate_arguments <- function(covariates, folder) {
  if (length(covariates) == 0) {
    return(NULL)
  }
  if (spatstat.geom::is.im(covariates)) {
    stop("covariate should be a named list, as in list(elev = image)", call. = FALSE)
  }
  labels <- if (is.null(names(covariates))) character(length(covariates)) else names(covariates)
  vapply(seq_along(covariates), function(k) {
    raster <- covariates[[k]]
    if (spatstat.geom::is.im(raster) && nzchar(labels[k])) raster <- write_ascii_grid(raster, labels[k], folder)
    if (!is.character(raster) || length(raster) != 1) {
      stop("covariate should be a named list of spatstat images or files, as in list(elev = image)", call. = FALSE)
    }
    if (nzchar(labels[k])) paste0(labels[k], "=", path.expand(raster)) else raster
  }, "")
}

write_ascii_grid <- function(image, name, folder) {
  if (!image$type %in% c("real", "integer", "logical")) {
    stop(sprintf("the covariate '%s' should hold numbers. Make a logical image for each level", name), call. = FALSE)
  }
  header <- c(
    ncols = image$dim[2], nrows = image$dim[1], xllcenter = image$xcol[1], yllcenter = image$yrow[1],
    dx = image$xstep, dy = image$ystep
  )
  # An image lists its rows from the bottom, and the file from the top.
  rows <- image$dim[1]
  cells <- matrix(sprintf("%.17g", as.numeric(image$v)), nrow = rows)[rev(seq_len(rows)), , drop = FALSE]
  dir.create(folder, showWarnings = FALSE)
  path <- file.path(folder, paste0(make.names(name), ".asc"))
  lines <- c(sprintf("%s %.17g", names(header), header), "NODATA_value nan", apply(cells, 1, paste, collapse = " "))
  writeLines(lines, path)
  path
}
