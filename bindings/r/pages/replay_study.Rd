\name{replay_study}
\alias{replay_study}
\title{Show the Tests of One of a Study's Replicates}
\description{
  A results file keeps each test's p-value, but not its envelope. This function computes one replicate again, so that
  you can see its curves and understand why a test rejected or did not.
}
\usage{
@usage@
}
\arguments{
  \resultsArgument
  \replicateArguments
  @options@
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
