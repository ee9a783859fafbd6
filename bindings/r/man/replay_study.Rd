% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/replay_study.Rd.
\name{replay_study}
\alias{replay_study}
\title{Show the Tests of One of a Study's Replicates}
\description{
  A results file keeps each test's p-value, but not its envelope. This function computes one replicate again, so that
  you can see its curves and understand why a test rejected or did not.
}
\usage{
replay_study(file, scenario, replicate = 1, parameters = NULL, ...,
  variant = NULL, allow_scripts = FALSE, threads = NULL)
}
\arguments{
  \resultsArgument
  \replicateArguments
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{variant}{Show only this variant.}
  \item{allow_scripts}{Allow the study to run scripts of its own, in R, Python or another language. Give this only for a
    study that you trust.}
  \item{threads}{The number of threads. The results do not depend on it. The default is one for each CPU that marklab
    may use.}
}
\value{
  A result like that of \code{\link{mark_test}}, or a \link[=mark_test_list]{named list} of such results if the study
  has several variants. A variant without an envelope, such as a script's test, gives a data frame.
}
\seealso{
  \code{\link{simulate_study}} gives the replicate's points.
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
results <- tempfile(fileext = ".h5")
rates <- run_study(study, results, replicates = 5, threads = 2)
result <- replay_study(results, "stand", replicate = 2, parameters = c(trees = 240),
                       threads = 2)
result
plot(result)
}
