\name{marklab_table}
\alias{marklab_table}
\alias{print.marklab_table}
\alias{[.marklab_table}
\alias{plot.marklab_study}
\alias{plot.marklab_comparison}
\alias{plot.marklab_local}
\alias{plot.marklab_screen}
\alias{plot.marklab_envelope}
\title{Print and Plot Studies, Comparisons, Local Tests and Screens}
\description{
  \code{\link{run_study}}, \code{\link{read_study}}, \code{\link{merge_studies}}, \code{\link{compare_groups}},
  \code{\link{local_test}}, \code{\link{screen_marks}} and \code{\link{envelope_test}} return data frames that can
  describe and draw themselves. In every other respect they are ordinary data frames.
}
\usage{
\method{print}{marklab_table}(x, ...)
\method{[}{marklab_table}(x, ...)
\method{plot}{marklab_study}(x, ..., along = NULL)
\method{plot}{marklab_comparison}(x, ...)
\method{plot}{marklab_local}(x, ...)
\method{plot}{marklab_screen}(x, ...)
\method{plot}{marklab_envelope}(x, ...)
}
\arguments{
  \item{x}{A result of one of these functions, or some of its rows.}
  \item{along}{The name of the study's parameter that goes on the x axis. By default it is the one with the most
    values.}
  \item{\dots}{For \code{plot}, graphical parameters such as \code{xlim} and \code{main}, which apply to every panel.
    For \code{print} and brackets, the same arguments as for a data frame.}
}
\details{
  A whole result prints its findings, as the program \command{marklab} does. Those findings would not be true of a part
  of the table, or of a table that you have changed, so these print their rows. To see all rows, use
  \code{as.data.frame}.

  To plot only some tests, pick their rows first. If you leave out a column that the plot needs, you get R's usual plot
  of a data frame. A plot with many panels takes several pages. If it goes to a file, a message says how many.
}
\value{
  Brackets return what they would for a data frame. \code{print} and \code{plot} return \code{x} invisibly.
}
\section{The plots}{
  \describe{
    \item{A study}{The power and the type I error are shown in per cent, each with a line for its 95\% interval. The
      dotted line is the level of the test, which the type I error should not clearly exceed. If a parameter varies, the
      rates are drawn against it, and each curve is moved aside a little so that all intervals show. Otherwise each
      scenario, statistic and variant has a row.}
    \item{A comparison}{Each test and pair of groups has two panels. The left one has the groups' mean curves. The right
      one has Welch's t, which is their difference divided by its standard error, with its envelope in grey. The groups
      differ at the distances where that curve leaves the envelope, and is orange.}
    \item{A local test}{Each test has a map of the points that were tested. A point that stands out is coloured by the
      side on which its curve leaves its envelope. Points in a box are seen along the z axis. The window or the network
      is drawn if you gave it as a spatstat object, or as a vector of limits.}
    \item{A screen}{The marks' scores are shown from the highest down, and the best five that were found are named. The
      control probes should lie among the marks that were not found.}
    \item{An envelope test}{The observed curve is drawn with its envelope, as \link[=plot.mark_test]{for a pattern}.}
  }
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
rates <- run_study(study, replicates = 10, threads = 2)
rates
plot(rates)

power <- rates[rates$measure == "power", ]
power[c("trees", "weighting", "rate", "mc_se")]
plot(power, main = "Power to see the patches")
}
