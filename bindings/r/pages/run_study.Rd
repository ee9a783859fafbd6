\name{run_study}
\alias{run_study}
\title{Run a Simulation Study}
\description{
  Draws many patterns from each scenario of a study file, tests them, and counts the rejections. This measures a test's
  power, which is its chance of finding an effect that is there. It also measures the type I error, which is its chance
  of finding one that is not.
}
\usage{
@usage@
}
\arguments{
  \studyArgument
  \item{out}{The results file, which keeps the outcome of every test. By default it is a temporary file, so name one if
    you want to keep, extend or report the study.}
  \item{replicates}{The number of patterns to draw for each scenario and combination of parameters. The default is the
    study file's number.}
  \item{seed}{The seed of the random numbers. The default is the study file's seed, and \code{set.seed} has no effect.}
  \item{threads}{The number of threads, on which the results do not depend. By default there is one for each CPU.}
  \item{force}{Replace a results file that holds another study.}
  @options@
}
\details{
  The function computes only what the results file lacks. So if a study was stopped, the same call finishes it. You can
  also extend a finished study with more replicates, scenarios, values of a parameter, or variants.
}
\value{
  A data frame with a row for each rate of rejections. It has \link[=marklab_table]{methods} to print and plot it. Rates
  are shares from 0 to 1.
  \item{scenario, variant, statistic, weighting}{Which test the rate belongs to. Each parameter has a column too.}
  \item{measure}{Either \code{"power"} or \code{"type-i-error"}.}
  \item{replicates, failed, missing}{The numbers of patterns that were tested, that allowed no test, and that have not
    been run yet. Only the first count towards the rate.}
  \item{rejected, rate}{The number and the share of the tests that rejected.}
  \item{mc_se, ci_low, ci_high}{The rate's standard error, and its 95\% interval. Four times as many replicates halve
    them.}
  \item{difference, difference_se}{The inhomogeneous rate minus the homogeneous rate, and its standard error.}
  \item{variant_difference, variant_difference_se, versus}{The rate minus that of another variant, its standard error,
    and which rate that is.}
  \item{published, published_agrees}{A published rate that the study file gives, and 1 if the two rates agree.}
  \tableAttributes
}
\seealso{
  \code{\link{plan_study}} checks a study first, \code{\link{read_study}} reads it again later, and
  \code{\link{report_study}} writes its report.
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
writeLines(readLines(study))

# A real study needs hundreds of replicates.
rates <- run_study(study, replicates = 10, threads = 2)
rates
plot(rates)
}
