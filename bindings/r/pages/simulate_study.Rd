\name{simulate_study}
\alias{simulate_study}
\title{Draw One of a Study's Patterns}
\description{
  Returns the very pattern that a study would test in one replicate. Look at a few before you run a study, to check that
  the scenario resembles your data.
}
\usage{
@usage@
}
\arguments{
  \studyArgument
  \replicateArguments
  @options@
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
