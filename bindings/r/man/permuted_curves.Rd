\name{permuted_curves}
\alias{permuted_curves}
\alias{[.mark_test}
\alias{as.data.frame.mark_test}
\alias{as.fv.mark_test}
\alias{plot.mark_test}
\alias{print.mark_test}
\title{Show and convert the result of a test}
\description{
  Brackets pick tests. \code{as.data.frame} gives a row for each test and distance, and \code{as.fv} the first test's
  curves. \code{permuted_curves} gives one test's permuted curves in the form that the GET package takes; it needs
  \code{keep_permuted = TRUE}, and leaves out distances at which the curves are undefined.
}
\usage{
permuted_curves(x)
\method{[}{mark_test}(x, mark = NULL, statistic = NULL, weighting = NULL)
\method{as.data.frame}{mark_test}(x, row.names = NULL, optional = FALSE, ...)
\method{as.fv}{mark_test}(x)
\method{plot}{mark_test}(x, ...)
\method{print}{mark_test}(x, ...)
}
\arguments{
  \item{x}{A result of \code{\link{mark_test}}.}
  \item{mark, statistic, weighting}{The tests to keep.}
  \item{row.names, optional}{Not used.}
  \item{\dots}{For \code{plot}, graphical parameters.}
}
\value{\code{permuted_curves} returns a list of \code{r}, \code{obs} and \code{sim_m}.}
\examples{
if (requireNamespace("spatstat.data")) {
  result <- mark_test(spatstat.data::spruces, keep_permuted = TRUE, threads = 2)
  plot(result)
  str(permuted_curves(result[statistic = "variogram", weighting = "inhomogeneous"]))
}
}
