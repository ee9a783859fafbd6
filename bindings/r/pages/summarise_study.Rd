\name{summarise_study}
\alias{summarise_study}
\title{Print a Study's Rates as Text, Markdown or LaTeX}
\description{
  Prints the power and the type I error of a study as a table that you can paste into a document. To compute with the
  rates, use \code{\link{read_study}}.
}
\usage{
@usage@
}
\arguments{
  \resultsArgument
  \item{format}{The form of the table: \code{"table"} for plain text, \code{"markdown"}, \code{"latex"}, \code{"csv"} or
    \code{"json"}.}
  @options@
}
\value{
  \printedText
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
results <- tempfile(fileext = ".h5")
rates <- run_study(study, results, replicates = 5, threads = 2)
summarise_study(results, format = "markdown")
}
