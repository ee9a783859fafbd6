% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/read_study.Rd.
\name{read_study}
\alias{read_study}
\title{Read a Study's Results}
\description{
  Reads the rates of a study from its results file, without running anything. It can also give the outcome of every
  single test. You may read a study that is still running.
}
\usage{
read_study(file, table = c("summary", "tests"), ..., alpha = NULL,
  versus = NULL, curves = FALSE)
}
\arguments{
  \resultsArgument
  \item{table}{Which table to read: \code{"summary"} for the rates, or \code{"tests"} for the single tests. The options
    below are for the summary only.}
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{alpha}{Count the rejections at this level, from the stored p-values. The default is the study's own level.}
  \item{versus}{The variant with which the other variants are compared. The default is the first.}
  \item{curves}{Print the mean and the spread of the stored curves, in place of the rates. If the study gives the true
    curve, also print their bias and root mean squared error.}
}
\value{
  The summary is the data frame that \code{\link{run_study}} returns.

  The table of tests is a data frame with a row for each test of each replicate. It has the \code{replicate}, its number
  of \code{points}, the \code{p_value}, and whether the test \code{rejected}.

  With \code{curves = TRUE}, the data frame has a row for each test and distance \code{r}, with the \code{mean} and the
  \code{sd} of the curves. That needs \code{keep_curves: true} in the study file.
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
results <- tempfile(fileext = ".h5")
rates <- run_study(study, results, replicates = 5, threads = 2)

# The rates at the level 10\%, from the same p-values.
read_study(results, alpha = 0.1)

tests <- read_study(results, "tests")
hist(tests$p_value[tests$measure == "power"])
}
