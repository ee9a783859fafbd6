\name{mark_test_list}
\alias{mark_test_list}
\alias{plot.mark_test_list}
\alias{print.mark_test_list}
\alias{[.mark_test_list}
\alias{as.data.frame.mark_test_list}
\title{Show and Convert the Tests of Several Subsets}
\description{
  With \code{by}, \code{\link{mark_test}} returns a named list with a result for each subset. \code{\link{replay_study}}
  returns such a list for the variants of a study. These methods print, plot and convert all its results together.
}
\usage{
\method{plot}{mark_test_list}(x, ...)
\method{print}{mark_test_list}(x, ...)
\method{[}{mark_test_list}(x, ...)
\method{as.data.frame}{mark_test_list}(x, row.names = NULL, optional = FALSE, ...)
}
\arguments{
  \item{x}{The list of results.}
  \item{row.names, optional}{These are not used.}
  \item{\dots}{For \code{plot}, graphical parameters such as \code{xlim}, which apply to every panel. For brackets, the
    names or the numbers of the subsets to keep.}
}
\details{
  The plot has a panel for each subset and test, which is drawn \link[=plot.mark_test]{as for one pattern}. Double
  brackets give the result of one subset, as they do for any list.
}
\value{
  Brackets return a list with fewer subsets. \code{as.data.frame} returns a row for each subset, test and distance, and
  its column \code{group} names the subset. \code{print} and \code{plot} return \code{x} invisibly.
}
\examples{
trees <- data.frame(x = runif(200), y = runif(200), dbh = rexp(200))
trees$half <- ifelse(trees$x < 0.5, "west", "east")
halves <- mark_test(trees, mark = "dbh", by = "half", window = "bbox",
                    statistic = "variogram", permutations = 99, threads = 2)
plot(halves)
unique(as.data.frame(halves)[c("group", "weighting", "p_value")])
}
