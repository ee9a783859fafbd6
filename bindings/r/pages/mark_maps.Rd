\name{mark_maps}
\alias{mark_maps}
\title{Map the Density of the Points, and the Marks' Local Mean and Variance}
\description{
  Smooths a pattern into maps, which show whether the points or their marks have a trend. Look at them before you choose
  a null model for \code{\link{mark_test}}. If the mean mark changes across the window, a plain shuffle of the marks
  will be rejected for that reason alone.
}
\usage{
@usage@
}
\arguments{
  \patternArgument
  @options@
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
