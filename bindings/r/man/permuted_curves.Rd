\name{permuted_curves}
\alias{permuted_curves}
\title{Get the Curves of a Test's Null Model}
\description{
  Returns the observed curve of one test, together with every curve that the null model made. Use it to rank the curves
  in another way, with \code{\link{envelope_test}} or with the package GET.
}
\usage{
permuted_curves(x)
}
\arguments{
  \item{x}{A result of \code{\link{mark_test}} that was made with \code{keep_permuted = TRUE}. It must hold just one
    test, which you can \link[=plot.mark_test]{pick with brackets}.}
}
\value{
  A list, which leaves out the distances at which the curves are undefined.
  \item{r}{The distances.}
  \item{obs}{The observed curve.}
  \item{sim_m}{A matrix with a row for each distance, and a column for each curve of the null model.}
}
\examples{
if (requireNamespace("spatstat.data", quietly = TRUE)) {
  result <- mark_test(spatstat.data::spruces, permutations = 99,
                      keep_permuted = TRUE, threads = 2)
  one <- result[statistic = "variogram", weighting = "inhomogeneous"]
  curves <- permuted_curves(one)
  matplot(curves$r, curves$sim_m, type = "l", lty = 1, col = "grey")
  lines(curves$r, curves$obs, lwd = 2)
}
}
