\name{local_test}
\alias{local_test}
\title{Find the Points Whose Neighbours' Marks Stand Out}
\description{
  Tests each point by itself, to show where in the window an effect lies. For example, it can find the trees that stand
  among unusually thick ones.
}
\usage{
@usage@
}
\arguments{
  \patternArgument
  @options@
}
\details{
  Each point has a curve of its own, which is made from the pairs that it belongs to. The point keeps its mark while the
  other marks are shuffled. The p-values are then adjusted so that, among the points that stand out, the expected share
  of false findings is \code{alpha}.

  A point has few neighbours at any one distance, so \code{smoothing = "cumulative"} finds far more. To find a single
  point among 200 at the 5\% level, use at least 4,000 permutations. A large patch of unusual marks can make ordinary
  points elsewhere stand out too, and marklab warns if a fifth of the points stand out.
}
\value{
  A data frame with a row for each point and test. It has \link[=marklab_table]{methods} to print and plot it.
  \item{group}{With \code{by}, the pattern to which the point belongs.}
  \item{point, row}{The point's number in its pattern, and its row in the data.}
  \item{x, y, z}{Its coordinates. Only a point in a box has \code{z}.}
  \item{mark, statistic, weighting}{Which test the row belongs to.}
  \item{p_value, p_fdr}{The point's p-value, before and after the adjustment for the number of points.}
  \item{stands_out}{This is 1 if \code{p_fdr} is at most \code{alpha}, and otherwise 0.}
  \item{side, from, to}{On which side, and between which distances, the point's curve leaves its envelope.}
  \tableAttributes
}
\seealso{
  \code{\link{mark_test}} tests the pattern as a whole.
}
\examples{
# The trees in one corner are thicker than the rest.
set.seed(1)
stems <- data.frame(x = runif(200, 0, 100), y = runif(200, 0, 100))
stems$dbh <- rnorm(200, 30, 3) + 12 * (stems$x < 30 & stems$y < 30)

found <- local_test(stems, mark = "dbh", window = c(0, 100, 0, 100),
                    statistic = "correlation", weighting = "homogeneous",
                    smoothing = "cumulative", r_max = 15, r_count = 9, threads = 2)
found
plot(found)
head(found[found$stands_out == 1, c("x", "y", "p_fdr", "side")])
}
