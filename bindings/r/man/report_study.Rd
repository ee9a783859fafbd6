% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/report_study.Rd.
\name{report_study}
\alias{report_study}
\title{Write a Study's Report}
\description{
  Writes one web page with a study's tables and figures, and a Methods section that you can paste into a paper. For the
  report on a pattern, give the option \code{report} to \code{\link{mark_test}}.
}
\usage{
report_study(file, out = NULL, ..., figures = NULL, threads = NULL,
  force = FALSE)
}
\arguments{
  \resultsArgument
  \item{out}{The name of the page to write. You may leave it out if you give \code{figures}.}
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{figures}{Write the report's figures into this folder, as SVG files.}
  \item{threads}{The number of threads. The results do not depend on it. The default is one for each CPU that marklab
    may use.}
  \item{force}{Replace an existing output, and start afresh.}
}
\value{
  The function returns \code{out} invisibly.
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
results <- tempfile(fileext = ".h5")
rates <- run_study(study, results, replicates = 5, threads = 2)
page <- report_study(results, tempfile(fileext = ".html"), threads = 2)
if (interactive()) browseURL(page)
}
