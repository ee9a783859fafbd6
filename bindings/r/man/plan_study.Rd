% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/plan_study.Rd.
\name{plan_study}
\alias{plan_study}
\title{Check a Study, and Estimate Its Time}
\description{
  Checks a study file, lists what it will simulate and test, and estimates the time and the disk space that it needs. It
  writes no results. Use it before you start a long study with \code{\link{run_study}}.
}
\usage{
plan_study(study, ..., out = NULL, replicates = NULL, shard = NULL, seed = NULL,
  allow_scripts = FALSE, threads = NULL, force = FALSE)
}
\arguments{
  \studyArgument
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{out}{The results file. The default is the study file's name with the ending .h5, in the working folder.}
  \item{replicates}{The number of patterns to draw for each scenario and combination of parameters. The default is the
    study file's number.}
  \item{shard}{Split the study into N parts, called shards, and run only part I. The command merge joins their results.}
  \item{seed}{The seed of the random numbers. The default is the study file's seed.}
  \item{allow_scripts}{Allow the study to run scripts of its own, in R, Python or another language. Give this only for a
    study that you trust.}
  \item{threads}{The number of threads. The results do not depend on it. The default is one for each CPU that marklab
    may use.}
  \item{force}{Replace an existing output, and start afresh.}
}
\value{
  \printedText
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
plan_study(study, replicates = 10000, threads = 2)
}
