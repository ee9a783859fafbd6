% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/mark_test.Rd.
\name{mark_test}
\alias{mark_test}
\title{Test Whether Marks Depend on the Distance Between Points}
\description{
  Tests whether the values that points carry, their marks, are related to where the points lie. For example, it can ask
  whether neighbouring trees are more alike in diameter than trees that are far apart. If the pattern has no marks, it
  tests whether the points themselves are clustered or regular.
}
\usage{
mark_test(X, ..., mark = NULL, window = NULL, null_model = NULL,
  statistic = NULL, weighting = NULL, r_max = NULL, permutations = NULL,
  by = NULL, report = NULL, r_min = NULL, simulations = NULL, screen = FALSE,
  alpha = NULL, envelope = NULL, alternative = NULL, `function` = NULL,
  correction = NULL, r_count = NULL, smoothing = NULL,
  smoothing_bandwidth = NULL, normalisation = NULL, against = NULL,
  joint = NULL, joint_at = NULL, pseudocount = NULL, intensity = NULL,
  intensity_edge = NULL, intensity_bandwidth = NULL, leave_one_out = FALSE,
  voronoi_retention = NULL, voronoi_repeats = NULL, trend_fit = NULL,
  trend_scale = NULL, trend_degree = NULL, trend_marks = NULL, x = NULL,
  y = NULL, z = NULL, where = NULL, outside = NULL, covariate = NULL,
  marks_from = NULL, id = NULL, marks_id = NULL, matrix = NULL,
  mark_names = NULL, obsm = NULL, repair_window = FALSE, window_scale = NULL,
  network = NULL, snap = NULL, join_crossings = FALSE, crs = NULL,
  project = NULL, decimal = NULL, encoding = NULL, sheet = NULL, table = NULL,
  seed = NULL, threads = NULL, figures = NULL, force = FALSE, groups = NULL,
  keep_permuted = FALSE)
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
  \item{null_model}{What the data are compared with. The model labelling shuffles the marks among all points, and trend
    keeps a smooth trend in the marks. The model within:COLUMN shuffles among points with the same value of a column,
    and matched:COLUMN among points of similar size, where the column total is the sum of all marks. The model
    autocorrelated keeps the marks' patchiness, and shift moves one type of points against another. The other models are
    for points without marks, which are tested against csr unless you choose one. The choices are \code{"labelling"},
    \code{"trend"}, \code{"within:COLUMN"}, \code{"matched:COLUMN"}, \code{"autocorrelated"}, \code{"shift"},
    \code{"csr"}, \code{"poisson"}, \code{"thomas"} and \code{"lgcp"}. The default is \code{"labelling"}.}
  \item{statistic}{What is averaged over the pairs of points at each distance. For example, correlation is the product
    of two marks, and variogram is half their squared difference. Give one or more of these, with commas between them:
    correlation, variogram, r-mark, v-mark, beisbart, covariance, isham, shimatani, schlather, differentiation,
    equality, connection:A:B, k-cross:A:B, k-difference:A:B, formula:EXPR. The value auto takes correlation and
    variogram for numbers, and equality for categories. It may be a vector. The default is \code{"auto"}.}
  \item{weighting}{How pairs of points are weighted. The weighting inhomogeneous divides by the intensity, so that
    sparse regions count as much as crowded ones. The weighting homogeneous counts all pairs alike. Give either, or
    both. A test of points without marks is homogeneous unless you give this option. It may be a vector. The default is
    \code{c("inhomogeneous", "homogeneous")}.}
  \item{r_max}{The largest distance between two points that is looked at. The value auto takes a quarter of the window's
    shorter side, or less if there are very many points. The default is \code{"auto"}.}
  \item{permutations}{The number of shuffles or simulations with which the data are compared. More of them allow a
    smaller p-value, and take longer. The default is \code{1000}.}
  \item{by}{Analyse the rows with each value of this column as a pattern of their own, such as each plot or image. It
    may be a vector.}
  \item{report}{Also write a report, which is one web page with the findings, the figures and the methods.}
  \item{r_min}{The smallest distance that counts in the test. The default is \code{0}.}
  \item{simulations}{Another name for the option permutations.}
  \item{screen}{Test many marks in stages, stop early for those that show nothing, and rank them. For a whole slide, the
    command screen is much faster.}
  \item{alpha}{The level of the test. The test rejects if the p-value is at most this. The default is \code{0.05}.}
  \item{envelope}{How the curves are ranked from the most extreme to the most usual. The choice erl is the extreme rank
    length. The choices are \code{"erl"}, \code{"rank"}, \code{"area"}, \code{"st"}, \code{"qdir"}, \code{"mad"} and
    \code{"integral"}. The default is \code{"erl"}.}
  \item{alternative}{Which departures count: those on both sides, only those below the envelope, or only those above it.
    The choices are \code{"two-sided"}, \code{"less"} and \code{"greater"}. The default is \code{"two-sided"}.}
  \item{function}{The kind of curve. Only a test and the command curves take the L, G, F and J functions. Points without
    marks may have several functions, and are tested with l-function unless you choose others. The choices are
    \code{"mark-correlation"}, \code{"pair-correlation"}, \code{"k-function"}, \code{"l-function"}, \code{"g-function"},
    \code{"f-function"} and \code{"j-function"}. It may be a vector. The default is \code{"mark-correlation"}.}
  \item{correction}{The edge correction, which makes up for the neighbours that lie outside the window. The value auto
    takes translation, or border for the G, F and J functions. On a network it takes none, or ang for the pair
    correlation and the K-function. The choices are \code{"translation"}, \code{"ripley"}, \code{"ang"}, \code{"none"}
    and \code{"border"}. The default is \code{"auto"}.}
  \item{r_count}{The number of evenly spaced distances at which a curve is computed, from 0 to the largest. The default
    is \code{513}.}
  \item{smoothing}{The kernel that decides which pairs count at each distance. With cumulative, all pairs up to that
    distance count alike. The choices are \code{"gaussian"}, \code{"epanechnikov"}, \code{"box"} and
    \code{"cumulative"}. The default is \code{"gaussian"}.}
  \item{smoothing_bandwidth}{The standard deviation of the smoothing kernel. A larger one gives a smoother curve. Give a
    distance, or nrd0 for Silverman's rule of thumb. The default is \code{"nrd0"}.}
  \item{normalisation}{How the inhomogeneous pair correlation and K-function allow for the intensity. The form local
    divides each pair by its two intensities, and global divides the whole curve by that of a Poisson process. The value
    auto takes global, unless you change an option of the intensity. The choices are \code{"local"} and \code{"global"}.
    The default is \code{"auto"}.}
  \item{against}{A second mark. Each pair of points then has the first mark at one point and this mark at the other.
    Several marks may be given. It may be a vector. In R it may also be a number for each point.}
  \item{joint}{Test all the marks together, as the components of one mark. Use vector for values in one unit,
    standardised for values in different units, and composition for shares of a whole. The value auto tests each mark by
    itself. The choices are \code{"vector"}, \code{"standardised"} and \code{"composition"}. The default is
    \code{"auto"}.}
  \item{joint_at}{If a joint mark is a curve over time, the times of its components, in rising order. It may be a
    vector. The default is \code{"none"}.}
  \item{pseudocount}{A number that is added to every part of a composition, so that a part of 0 has a logarithm. The
    default is \code{0}.}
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
  \item{trend_fit}{The kind of surface that is fitted to the marks. The choices are \code{"spline"} and
    \code{"polynomial"}. The default is \code{"spline"}.}
  \item{trend_scale}{The distance between the spline's knots. Variation that is broader than this counts as trend. The
    value auto takes a quarter of the window's longer side. The default is \code{"auto"}.}
  \item{trend_degree}{The degree of the polynomial, if that is the surface. The default is \code{3}.}
  \item{trend_marks}{The kind of values that the marks are taken for. The value auto decides for each mark from its
    values. The choices are \code{"continuous"}, \code{"binary"}, \code{"categories"} and \code{"counts"}. The default
    is \code{"auto"}.}
  \item{x}{The x coordinate, as a column or a formula. It is needed only if marklab cannot tell it from the headings.}
  \item{y}{The y coordinate, as a column or a formula.}
  \item{z}{A third coordinate, for points in three dimensions.}
  \item{where}{Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=. It may be a
    vector.}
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
  \item{figures}{Also write the report's figures into this folder, as SVG files.}
  \item{force}{Replace an existing output, and start afresh.}
  \item{groups}{A vector with the zone of each point, such as its soil type. The marks are then shuffled only within
    each zone.}
  \item{keep_permuted}{Keep the curves of the null model, for permuted_curves.}
}
\details{
  For each distance r, the test averages a statistic over the pairs of points that are about r apart, which gives a
  curve. The mark correlation is above 1 where both marks of a pair tend to be large. The mark variogram is below 1
  where the two marks are more alike than those of two points picked at random.

  The curve is compared with the curves of many patterns that a null model makes. The envelope is the band within which
  those curves stay. It is global: if the null model is true, a curve leaves the band anywhere at all only with the
  chance \code{alpha}. So there is one p-value for the whole curve, and the distances at which the curve leaves the band
  show where the effect lies.

  Choose the null model for your question. The default shuffles the marks among all points, so it is rejected even if
  the marks merely change smoothly across the window. To ask about neighbours, use \code{null_model = "trend"}.

  The intensity is the expected number of points per unit area at each place. The inhomogeneous weighting divides by it,
  so that crowded regions do not dominate the curve. Neither weighting always has more power, so choose one before you
  see the results, or allow for having made two tests.
}
\value{
  A list of class \code{mark_test}, which has \link[=plot.mark_test]{methods} to print, plot and convert it. With
  \code{by}, the function returns a \link[=mark_test_list]{named list} of such results. With \code{screen = TRUE}, it
  returns a data frame with a row for each test.
  \item{tests}{A list with an entry for each mark, statistic and weighting, which those three fields name. An entry has
    the \code{p_value}, and whether the null model was \code{rejected}. If there are several marks, \code{p_adjusted}
    (Holm's method) and \code{p_fdr} (the false discovery rate) allow for their number. \code{departures} lists the
    distances at which the curve leaves its envelope. The curves are \code{observed}, \code{central}, \code{lower} and
    \code{upper}.}
  \item{r}{The distances at which the curves were computed.}
  \item{points}{The number of points.}
  \item{intensity_bandwidth, smoothing_bandwidth}{The two bandwidths that were used.}
  \item{model}{What was fitted to points without marks: \code{parents} or \code{variance}, \code{scale}, and the
    \code{coefficients} of the log intensity.}
  \item{warnings, text}{The warnings, and the text that is printed.}
  \item{version, seed, settings, untested}{How the result was made, as \link{marklab-package} explains.}
}
\references{
  Moradi, M. and Eckardt, M. (2025). Inhomogeneous mark correlation functions for general marked point processes.
  arXiv:2505.24501.
}
\seealso{
  \code{\link{local_test}} finds the points behind an effect, and \code{\link{screen_marks}} ranks all the genes of a
  slide.
}
\examples{
if (requireNamespace("spatstat.data", quietly = TRUE)) {
  trees <- spatstat.data::longleaf

  # Are neighbours more alike in diameter than a smooth trend explains?
  result <- mark_test(trees, null_model = "trend", statistic = "variogram",
                      permutations = 199, seed = 1, threads = 2)
  result
  plot(result)

  # Do the trees themselves stand at random?
  mark_test(spatstat.geom::unmark(trees), permutations = 99, threads = 2)
}
}
