\name{envelope_test}
\alias{envelope_test}
\title{A global envelope test of your own curves}
\description{Ranks an observed curve among simulated ones, as \code{marklab envelope} does.}
\usage{
envelope_test(curves, ...)
}
\arguments{
  \item{curves}{A list of \code{r}, \code{obs} and the matrix \code{sim_m}; spatstat's \code{envelope} with
    \code{savefuns = TRUE}; or a data frame or file of r, the observed curve and the simulated ones.}
  \item{\dots}{\code{envelope}, \code{alternative} and \code{alpha}.}
}
\value{A data frame with a row for each distance, which holds the p-value, the curves and the departures.}
\examples{
envelope_test(list(r = 1:5, obs = rnorm(5), sim_m = matrix(rnorm(495), 5)))
}
