\name{mark_curves}
\alias{mark_curves}
\title{Estimate Curves Without a Test}
\description{
  Estimates the mark correlation functions of a pattern, and the pair correlation and the K-function of its points. Use
  it when you want the curves but no p-value, for example to plot those of several patterns together.
}
\usage{
@usage@
}
\arguments{
  \patternArgument
  @options@
}
\details{
  The mark correlation and the mark variogram are near 1 if the marks are unrelated to the places. The pair correlation
  is above 1 at distances where the points cluster, and below 1 where they keep apart. The K-function adds up the
  neighbours to each distance. Chance alone moves every curve, so use \code{\link{mark_test}} before you draw a
  conclusion.
}
\value{
  A data frame with a row for each curve and distance.
  \item{group}{With \code{by}, the pattern to which the curve belongs.}
  \item{function, mark, statistic, weighting}{Which curve the row belongs to.}
  \item{r, value}{The distance, and the curve's value there. The value is \code{NA} where the curve is undefined.}
  \tableAttributes
}
\examples{
if (requireNamespace("spatstat.data", quietly = TRUE)) {
  curves <- mark_curves(spatstat.data::spruces, statistic = "variogram",
                        weighting = "homogeneous", threads = 2)
  variogram <- curves[curves$statistic == "variogram", ]
  plot(variogram$r, variogram$value, type = "l", xlab = "r", ylab = "Variogram")
}
}
