\name{envelope_test}
\alias{envelope_test}
\title{Run a Global Envelope Test on Your Own Curves}
\description{
  Tests whether an observed curve is extreme among curves that were simulated from a null model. The test looks at all
  distances together, so it gives one p-value for the whole curve. The curves may come from any source.
}
\usage{
@usage@
}
\arguments{
  \item{curves}{The curves, in one of three forms. The first is a list of the distances \code{r}, the observed curve
    \code{obs}, and a matrix \code{sim_m} with a column for each simulated curve. The second is the result of spatstat's
    \code{envelope} with \code{savefuns = TRUE}. The third is a data frame or the name of a file, whose columns are the
    distances, the observed curve, and then the simulated curves.}
  @options@
}
\value{
  A data frame with a row for each distance. It has \link[=marklab_table]{methods} to print and plot it.
  \item{p_value, rejected}{The p-value, and 1 if it is at most \code{alpha}. They are the same in every row.}
  \item{r, observed}{The distance, and the observed curve.}
  \item{central, lower, upper}{The mean curve, and the limits of the envelope.}
  \item{departure}{Whether the observed curve is \code{"above"} or \code{"below"} the envelope. It is empty where the
    curve is inside.}
  \tableAttributes
}
\examples{
# A random walk that drifts upwards, among 199 walks that do not.
set.seed(1)
walks <- replicate(199, cumsum(rnorm(30)))
result <- envelope_test(list(r = 1:30, obs = cumsum(rnorm(30, 0.7)), sim_m = walks))
result
plot(result)
}
