\name{mark_test}
\alias{mark_test}
\title{Test Whether Marks Depend on the Distance Between Points}
\description{
  Tests whether the values that points carry, their marks, are related to where the points lie. For example, it can ask
  whether neighbouring trees are more alike in diameter than trees that are far apart. If the pattern has no marks, it
  tests whether the points themselves are clustered or regular.
}
\usage{
@usage@
}
\arguments{
  \patternArgument
  @options@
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
