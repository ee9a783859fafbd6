\name{plot.mark_test}
\alias{plot.mark_test}
\alias{print.mark_test}
\alias{[.mark_test}
\alias{as.data.frame.mark_test}
\alias{as.fv.mark_test}
\title{Show, Pick and Convert the Tests of a Pattern}
\description{
  A result of \code{\link{mark_test}} usually holds several tests. These methods print and plot them, pick some of them,
  and convert them for other packages.
}
\usage{
\method{plot}{mark_test}(x, ...)
\method{print}{mark_test}(x, ...)
\method{[}{mark_test}(x, mark = NULL, statistic = NULL, weighting = NULL)
\method{as.data.frame}{mark_test}(x, row.names = NULL, optional = FALSE, ...)
\method{as.fv}{mark_test}(x)
}
\arguments{
  \item{x}{A result of \code{\link{mark_test}}.}
  \item{mark, statistic, weighting}{Keep only the tests that have this mark, this statistic and this weighting.}
  \item{row.names, optional}{These are not used.}
  \item{\dots}{For \code{plot}, graphical parameters such as \code{xlim} and \code{main}, which apply to every panel.}
}
\details{
  The plot has a panel for each test, and four panels to a page. The solid line is the observed curve, the dashed line
  is the mean curve of the null model, and the grey band is the envelope. The observed curve is thick and orange where
  it leaves the envelope.
}
\value{
  Brackets return a result with fewer tests. \code{as.data.frame} returns a row for each test and distance. \code{as.fv}
  returns the curves of the first test as a function table of spatstat. \code{print} and \code{plot} return \code{x}
  invisibly.
}
\seealso{
  \code{\link{permuted_curves}} gives the curves of the null model.
}
\examples{
if (requireNamespace("spatstat.data", quietly = TRUE)) {
  result <- mark_test(spatstat.data::spruces, permutations = 199, threads = 2)
  plot(result)

  one <- result[statistic = "variogram", weighting = "inhomogeneous"]
  head(as.data.frame(one))
  plot(spatstat.explore::as.fv(one))
}
}
