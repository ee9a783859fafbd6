% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/screen_marks.Rd.
\name{screen_marks}
\alias{screen_marks}
\title{Rank All the Genes of a Slide by How Plainly They Are Patterned}
\description{
  Asks of each of many marks whether nearby points have similar values, at any scale from half the slide down to close
  neighbours. It is made for the thousands of genes of a slide, for which \code{\link{mark_test}} would be slow.
}
\usage{
screen_marks(X, ..., mark = NULL, marks_from = NULL, size = NULL, by = NULL,
  report = NULL, control = NULL, alpha = NULL, permutations = NULL, x = NULL,
  y = NULL, z = NULL, where = NULL, outside = NULL, id = NULL, marks_id = NULL,
  matrix = NULL, mark_names = NULL, obsm = NULL, window = NULL,
  repair_window = FALSE, window_scale = NULL, crs = NULL, project = NULL,
  decimal = NULL, encoding = NULL, sheet = NULL, table = NULL, seed = NULL,
  threads = NULL, figures = NULL, force = FALSE)
}
\arguments{
  \item{X}{The points, as a \code{ppp}, a \code{pp3}, a data frame, or the name of a file such as an \file{.h5ad}. They
    need no window.}
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{mark}{The mark, which is the value that each point carries. Give a column, a formula of columns such as
    log(dbh), or a pattern of names such as CD*. It may be a vector. The default is all the marks in the file. If you
    leave it out for a spatstat pattern, all the pattern's marks are used.}
  \item{marks_from}{Read the marks from a second file: a table with the points in its rows or in its columns, a Matrix
    Market file, 10x's .h5 or an .h5ad. In R it may also be a matrix or a sparse \code{dgCMatrix}, with the points along
    either side.}
  \item{size}{The size of each cell. Values are shuffled only among cells of similar size. Give a column, a formula,
    none, or total for the sum of a cell's marks. The default is total if the marks are counts, and otherwise none.}
  \item{by}{The column that names each slide or field of view. Each is shuffled by itself, and a gene gets one p-value
    from all of them. It may be a vector.}
  \item{report}{Also write a report, which is one web page with the findings, the figures and the methods.}
  \item{control}{A name, or a pattern such as IgG*, of control probes other than those that marklab recognises. It may
    be a vector.}
  \item{alpha}{The false discovery rate, which is the expected share of false findings among the marks that are found.
    The default is \code{0.05}.}
  \item{permutations}{The number of shuffles of each mark. The default is 39, or up to 999 if there are few marks.}
  \item{x}{The x coordinate, as a column or a formula. It is needed only if marklab cannot tell it from the headings.}
  \item{y}{The y coordinate, as a column or a formula.}
  \item{z}{A third coordinate, for points in three dimensions. The default is the third coordinate in obsm, or a column
    that plainly is one.}
  \item{where}{Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=. It may be a
    vector.}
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
  \item{window}{A screen needs no window. If you give one, and set outside to drop, only its points are used. In R it
    may also be an \code{owin}, a \code{box3}, or the limits as in \code{c(0, 100, 0, 80)}. A spatstat pattern brings
    its own window.}
  \item{repair_window}{Mend an outline that crosses itself.}
  \item{window_scale}{Multiply the coordinates of the window or network by this number, if their unit is not that of the
    points.}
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
}
\details{
  Large cells have higher counts of every gene. So counts are shuffled only among cells of similar size, and a pattern
  in the sizes is not mistaken for a pattern in the genes.

  Marks that are about equally sparse share their shuffles. A p-value is therefore valid on average over the marks,
  which is what a false discovery rate needs. For an exact test of a few marks, use \code{\link{mark_test}}.
}
\value{
  A data frame with a row for each mark, the best first and the control probes last. It has
  \link[=marklab_table]{methods} to print and plot it.
  \item{rank, mark, mark_id}{The mark's place in the ranking, its name, and its identifier in its file.}
  \item{score}{How far the pattern is above that of the shuffles, in standard deviations.}
  \item{scale}{The size of the patches: the side of the squares in which the pattern is plainest.}
  \item{p_value, p_fdr}{The p-value, before and after the adjustment for the number of marks.}
  \item{passes}{Whether the mark is found at the false discovery rate \code{alpha}.}
  \item{reason}{Why the mark has no \code{p_fdr}, if it has none.}
  \item{control}{The kind of control probe that the mark is, if it is one.}
  The attribute \code{next_command} is the call that tests the best marks exactly. \tableAttributes
}
\examples{
# Only the first of 20 genes changes across the slide.
set.seed(1)
cells <- data.frame(x = runif(500), y = runif(500))
counts <- matrix(rpois(500 * 20, 1), 500, dimnames = list(NULL, paste0("gene", 1:20)))
counts[, 1] <- rpois(500, 2 * cells$x)

genes <- screen_marks(cells, marks_from = counts, threads = 2)
head(genes)
plot(genes)
}
