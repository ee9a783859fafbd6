\name{run_study}
\alias{run_study}
\alias{read_study}
\alias{solve_study}
\title{Run or read a simulation study}
\description{
  \code{run_study} runs what the results file lacks of a study. If it is stopped, the same call finishes it.
  \code{solve_study} finds the value of a parameter that reaches a power.
}
\usage{
run_study(study, out = tempfile(fileext = ".h5"), replicates = NULL, seed = NULL,
          threads = NULL, force = FALSE, ...)
solve_study(study, parameter, between, power = 0.8, out = tempfile(fileext = ".h5"), ...)
read_study(file, table = c("summary", "tests"), ...)
}
\arguments{
  \item{\dots}{Other options of \code{marklab run}, \code{solve} or \code{summary}, with underscores, such as
    \code{allow_scripts = TRUE}, \code{alpha = 0.01} or \code{curves = TRUE}.}
  \item{parameter, between, power}{The parameter's name, the two ends of its range, and the power to reach.}
  \item{study}{A study file, in YAML.}
  \item{out, file}{A results file.}
  \item{replicates, seed}{In place of the study's own.}
  \item{threads}{By default, all that the process may use.}
  \item{force}{Replace a file that holds something else.}
  \item{table}{A row for each rate, or one for each test of each replicate.}
}
\value{A data frame.}
\examples{
study <- tempfile(fileext = ".yaml")
writeLines(c("window: [0, 1, 0, 1]", "scenarios:", "  - name: slope",
             "    process: {type: poisson, intensity: 50 + 100 * x}",
             "    marks: x + uniform(0, 1)"), study)
run_study(study, replicates = 20, threads = 2)[c("statistic", "weighting", "rate")]
}
