% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/inspect_data.Rd.
\name{inspect_data}
\alias{inspect_data}
\alias{print.marklab_inspection}
\title{Show How marklab Reads a File}
\description{
  Reads a file or a data frame as \code{\link{mark_test}} would, but runs no test. Use it first, to check that the rows,
  the coordinates and each column's range are what you expect. It also suggests a call to try next.
}
\usage{
inspect_data(X, ..., mark = NULL, window = NULL, marks_from = NULL, x = NULL,
  y = NULL, z = NULL, where = NULL, by = NULL, outside = NULL, id = NULL,
  marks_id = NULL, matrix = NULL, mark_names = NULL, obsm = NULL,
  repair_window = FALSE, window_scale = NULL, network = NULL, snap = NULL,
  join_crossings = FALSE, crs = NULL, project = NULL, decimal = NULL,
  encoding = NULL, sheet = NULL, table = NULL, threads = NULL)
}
\arguments{
  \item{X}{The name of a file, a data frame, or a spatstat point pattern.}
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
  \item{marks_from}{Read the marks from a second file: a table with the points in its rows or in its columns, a Matrix
    Market file, 10x's .h5 or an .h5ad. In R it may also be a matrix or a sparse \code{dgCMatrix}, with the points along
    either side.}
  \item{x}{The x coordinate, as a column or a formula. It is needed only if marklab cannot tell it from the headings.}
  \item{y}{The y coordinate, as a column or a formula.}
  \item{z}{A third coordinate, for points in three dimensions.}
  \item{where}{Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=. It may be a
    vector.}
  \item{by}{Analyse the rows with each value of this column as a pattern of their own, such as each plot or image. It
    may be a vector.}
  \item{outside}{What to do with points outside the window: stop with an error, or drop them. The choices are
    \code{"error"} and \code{"drop"}. The default is \code{"error"}.}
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
  \item{threads}{The number of threads. The results do not depend on it. The default is one for each CPU that marklab
    may use.}
}
\value{
  A list of class \code{marklab_inspection}, which prints as a description of the data.
  \item{format, rows}{The kind of file, and its number of rows.}
  \item{layout}{The instrument's export that marklab recognised, or \code{NA}.}
  \item{columns}{A data frame with a row for each column of the data, which gives its kind and its range.}
  \item{coordinates}{The names of the columns that are taken for x, y and any z.}
  \item{warnings, errors}{What a test would warn of, and what it would stop with.}
  \item{next_command}{The call to try next, as text.}
  \item{text}{The text that is printed.}
}
\examples{
set.seed(1)
stems <- data.frame(x = runif(30), y = runif(30), dbh = rlnorm(30, 3))
inspect_data(stems, threads = 2)
}
