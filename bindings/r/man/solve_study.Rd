% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/solve_study.Rd.
\name{solve_study}
\alias{solve_study}
\title{Find the Sample Size or Effect That Reaches a Given Power}
\description{
  Searches for the value of one of a study's parameters at which a test has the power that you want. For example, it can
  find how many trees you must measure to see an effect four times out of five.
}
\usage{
solve_study(study, parameter, between, power = 0.8,
  out = tempfile(fileext = ".h5"), ..., replicates = NULL, seed = NULL,
  allow_scripts = FALSE, threads = NULL, force = FALSE)
}
\arguments{
  \studyArgument
  \item{parameter}{The name of the parameter whose value is sought.}
  \item{between}{The two ends of the range in which to search.}
  \item{power}{The power to reach, between 0 and 1.}
  \item{out}{The results file, from which a search that was stopped goes on. By default it is a temporary file.}
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{replicates}{The number of patterns to spend on each search. The default is \code{2000}.}
  \item{seed}{The seed of the random numbers. The default is the study file's seed.}
  \item{allow_scripts}{Allow the study to run scripts of its own, in R, Python or another language. Give this only for a
    study that you trust.}
  \item{threads}{The number of threads. The results do not depend on it. The default is one for each CPU that marklab
    may use.}
  \item{force}{Replace an existing output, and start afresh.}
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
