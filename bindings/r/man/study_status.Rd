% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/study_status.Rd.
\name{study_status}
\alias{study_status}
\title{Show How Far a Study Has Come}
\description{
  Says how many of a study's replicates are finished. For a study that \code{\link{submit_study}} started, it also says
  which shards are waiting, running or failed.
}
\usage{
study_status(file, ...)
}
\arguments{
  \resultsArgument
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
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
