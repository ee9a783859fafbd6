\name{report_study}
\alias{report_study}
\title{Write a Study's Report}
\description{
  Writes one web page with a study's tables and figures, and a Methods section that you can paste into a paper. For the
  report on a pattern, give the option \code{report} to \code{\link{mark_test}}.
}
\usage{
@usage@
}
\arguments{
  \resultsArgument
  \item{out}{The name of the page to write. You may leave it out if you give \code{figures}.}
  @options@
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
