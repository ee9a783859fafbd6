\name{study_status}
\alias{study_status}
\title{Show How Far a Study Has Come}
\description{
  Says how many of a study's replicates are finished. For a study that \code{\link{submit_study}} started, it also says
  which shards are waiting, running or failed.
}
\usage{
@usage@
}
\arguments{
  \resultsArgument
  @options@
}
\value{
  \printedText
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
results <- tempfile(fileext = ".h5")
rates <- run_study(study, results, replicates = 5, threads = 2)
study_status(results)
}
