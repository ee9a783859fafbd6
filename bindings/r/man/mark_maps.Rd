% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/mark_maps.Rd.
\name{mark_maps}
\alias{mark_maps}
\title{Map the Density of the Points, and the Marks' Local Mean and Variance}
\description{
  Smooths a pattern into maps, which show whether the points or their marks have a trend. Look at them before you choose
  a null model for \code{\link{mark_test}}. If the mean mark changes across the window, a plain shuffle of the marks
  will be rejected for that reason alone.
}
\usage{
mark_maps(X, ..., mark = NULL, window = NULL, at = NULL, cells = NULL,
  layer = NULL, out = NULL, intensity = NULL, intensity_edge = NULL,
  intensity_bandwidth = NULL, leave_one_out = FALSE, voronoi_retention = NULL,
  voronoi_repeats = NULL, x = NULL, y = NULL, z = NULL, where = NULL, by = NULL,
  outside = NULL, covariate = NULL, marks_from = NULL, id = NULL,
  marks_id = NULL, matrix = NULL, mark_names = NULL, obsm = NULL,
  repair_window = FALSE, window_scale = NULL, network = NULL, snap = NULL,
  join_crossings = FALSE, crs = NULL, project = NULL, decimal = NULL,
  encoding = NULL, sheet = NULL, table = NULL, seed = NULL, threads = NULL,
  format = NULL, force = FALSE)
}
\arguments{
  \patternArgument
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{mark}{The mark, which is the value that each point carries. Give a column, a formula of columns such as
    log(dbh), or a pattern of names such as CD*. It may be a vector. If you leave it out for a spatstat pattern, all the
    pattern's marks are used.}
  \item{window}{The region in which you looked for points. Give a rectangle X0,X1,Y0,Y1, a box X0,X1,Y0,Y1,Z0,Z1, a disc
    as disc:X,Y,RADIUS, or a file with a polygon. If you do not know the region, bbox takes the points' bounding box,
    and hull their convex hull. When the rows are split by a column, \{COLUMN\} in the file's name gives each pattern
    its own window. In R it may also be an \code{owin}, a \code{box3}, or the limits as in \code{c(0, 100, 0, 80)}. A
    spatstat pattern brings its own window.}
  \item{at}{Where the maps are computed: on a grid, or at the points. The choices are \code{"grid"} and \code{"points"}.
    The default is \code{"grid"}.}
  \item{cells}{The number of the grid's cells along its longer side. The default is \code{128}.}
  \item{layer}{The one map that an ASCII grid (the format asc) holds. The choices are \code{"intensity"}, \code{"mean"}
    and \code{"variance"}. The default is \code{"intensity"}.}
  \item{out}{Write the maps to this file, and not to standard output. The file's ending chooses the format.}
  \item{intensity}{Where the intensity comes from. It can be estimated with a kernel or from Voronoi cells, read from a
    column, or fitted as a log-linear model of terms, as in model:x,y. In a study, known takes the scenario's true
    intensity. The choices are \code{"kernel"}, \code{"voronoi"}, \code{"column:NAME"}, \code{"known"} and
    \code{"model:TERMS"}. The default is \code{"kernel"}. In R it may also be a number for each point, a spatstat image,
    or a \code{function(x, y)}.}
  \item{intensity_edge}{How the kernel estimate allows for the part of a kernel that lies outside the window. The
    choices are \code{"jones-diggle"}, \code{"uniform"} and \code{"none"}. The default is \code{"jones-diggle"}.}
  \item{intensity_bandwidth}{The standard deviation of the intensity's kernel. A larger one gives a smoother intensity.
    Give a distance, or a rule that chooses one: cvl, cvl-exact or scott. The value auto takes cvl, or scott on a
    network. The default is \code{"auto"}.}
  \item{leave_one_out}{Leave each point out of the kernel estimate of the intensity at its own place.}
  \item{voronoi_retention}{The Voronoi estimate is a mean over random samples of the points. This is the share of the
    points that each sample keeps. The default is \code{0.2}.}
  \item{voronoi_repeats}{The number of random samples in the Voronoi estimate. The default is \code{200}.}
  \item{x}{The x coordinate, as a column or a formula. It is needed only if marklab cannot tell it from the headings.}
  \item{y}{The y coordinate, as a column or a formula.}
  \item{z}{A third coordinate, for points in three dimensions.}
  \item{where}{Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=. It may be a
    vector.}
  \item{by}{Analyse the rows with each value of this column as a pattern of their own, such as each plot or image. It
    may be a vector.}
  \item{outside}{What to do with points outside the window: stop with an error, or drop them. The choices are
    \code{"error"} and \code{"drop"}. The default is \code{"error"}.}
  \item{covariate}{Give a name to a raster, such as a map of elevation, so that formulas can use it. The raster is an
    ASCII grid or a GeoTIFF. In R, give a named list of spatstat images or of files, as in \code{list(elev = image)}.}
  \item{marks_from}{Read the marks from a second file: a table with the points in its rows or in its columns, a Matrix
    Market file, 10x's .h5 or an .h5ad. In R it may also be a matrix or a sparse \code{dgCMatrix}, with the points along
    either side.}
  \item{id}{The column of the points' names, by which the two files are joined. It may be a vector. The default is the
    column whose values match the names in the second file.}
  \item{marks_id}{The column of the points' names in the second file. It may be a vector. The default is its first
    column, or a column that both files have.}
  \item{matrix}{The matrix of an AnnData that holds the marks: X, raw, or the name of a layer. The default is
    \code{"X"}.}
  \item{mark_names}{The column of an AnnData's var that names the marks, such as a column of gene symbols. The default
    is the index of var.}
  \item{obsm}{The entry of an AnnData's obsm that holds the coordinates. The default is \code{"spatial"}.}
  \item{repair_window}{Mend an outline that crosses itself.}
  \item{window_scale}{Multiply the coordinates of the window or network by this number, if their unit is not that of the
    points.}
  \item{network}{The lines on which the points lie, in place of a window. Give GeoJSON, WKT, a GIS file, or a table of
    segments with the columns x0, y0, x1 and y1. In R it may also be a \code{linnet} or a \code{psp}.}
  \item{snap}{The farthest that a point may be moved to put it on the network. The default is a hundredth of the
    network's diagonal.}
  \item{join_crossings}{Join the network's lines wherever they cross or touch.}
  \item{crs}{The coordinate reference system of files that do not name one, such as EPSG:4326. The value none says that
    all coordinates are already flat.}
  \item{project}{Project the points and the window or network to metres. Give a reference system, or auto to let marklab
    choose one.}
  \item{decimal}{The decimal separator. It is needed only if numbers such as 1,250 can be read in two ways. The choices
    are \code{"point"} and \code{"comma"}.}
  \item{encoding}{The character encoding of text that is not Unicode. The default is \code{"CP1252"}.}
  \item{sheet}{The sheet of a workbook, or the layer of a GIS file. The default is the first that has the columns which
    are needed.}
  \item{table}{The number of the table to read, if a file holds several.}
  \item{seed}{The seed of the random numbers. The same seed gives the same result. By default it is drawn from R's
    generator, so that \code{set.seed} makes the result repeatable.}
  \item{threads}{The number of threads. The results do not depend on it. The default is one for each CPU that marklab
    may use.}
  \item{format}{The form of the output. The choices are \code{"csv"}, \code{"asc"} and \code{"json"}. The default is
    \code{"csv"}.}
  \item{force}{Replace an existing output, and start afresh.}
}
\value{
  A data frame with a row for each cell of the grid, or for each point. It has the coordinates, and the
  \code{intensity}, which is the expected number of points per unit area. A mark that holds numbers adds two columns,
  such as \code{dbh_mean} and \code{dbh_variance}. \tableAttributes
}
\examples{
if (requireNamespace("spatstat.data", quietly = TRUE)) {
  maps <- mark_maps(spatstat.data::longleaf, cells = 64, threads = 2)
  head(maps)
  plot(spatstat.geom::as.im(maps[c("x", "y", "marks_mean")]), main = "Mean diameter")
}
}
