\name{solve_study}
\alias{solve_study}
\title{Find the Sample Size or Effect That Reaches a Given Power}
\description{
  Searches for the value of one of a study's parameters at which a test has the power that you want. For example, it can
  find how many trees you must measure to see an effect four times out of five.
}
\usage{
@usage@
}
\arguments{
  \studyArgument
  \item{parameter}{The name of the parameter whose value is sought.}
  \item{between}{The two ends of the range in which to search.}
  \item{power}{The power to reach, between 0 and 1.}
  \item{out}{The results file, from which a search that was stopped goes on. By default it is a temporary file.}
  @options@
}
\details{
  The power should rise or fall steadily over the range. If it jumps from low to high within a small part of the range,
  search again in that part.
}
\value{
  A data frame with a row for each test. Its first columns name the test, as those of \code{\link{run_study}} do.
  \item{value}{The value of the parameter at which the test reaches the power.}
  \item{ci_low, ci_high}{The 95\% interval of that value.}
  \item{replicates}{The number of patterns that the search used.}
  \item{note}{An explanation if the power is not reached within the range, or is exceeded throughout it.}
  \tableAttributes
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
sizes <- solve_study(study, "trees", between = c(100, 600), power = 0.8,
                     replicates = 200, threads = 2)
sizes[c("weighting", "value", "ci_low", "ci_high")]
}
