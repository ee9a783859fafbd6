\name{plan_study}
\alias{plan_study}
\title{Check a Study, and Estimate Its Time}
\description{
  Checks a study file, lists what it will simulate and test, and estimates the time and the disk space that it needs. It
  writes no results. Use it before you start a long study with \code{\link{run_study}}.
}
\usage{
@usage@
}
\arguments{
  \studyArgument
  @options@
}
\value{
  \printedText
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
plan_study(study, replicates = 10000, threads = 2)
}
