% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/simulate_study.Rd.
\name{simulate_study}
\alias{simulate_study}
\title{Draw One of a Study's Patterns}
\description{
  Returns the very pattern that a study would test in one replicate. Look at a few before you run a study, to check that
  the scenario resembles your data.
}
\usage{
simulate_study(study, scenario, replicate = 1, parameters = NULL, ...,
  seed = NULL, allow_scripts = FALSE)
}
\arguments{
  \studyArgument
  \replicateArguments
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{seed}{The seed of the random numbers. The default is the study file's seed.}
  \item{allow_scripts}{Allow the study to run scripts of its own, in R, Python or another language. Give this only for a
    study that you trust.}
}
\value{
  A data frame with a row for each point. It has the coordinates, the marks, and any other columns that the scenario
  defines. \tableAttributes
}
\seealso{
  \code{\link{replay_study}} shows the tests of the same pattern.
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
stand <- simulate_study(study, "stand", parameters = c(trees = 240))
head(stand)
plot(stand$x, stand$y, cex = stand$mark / 25, asp = 1)
}
