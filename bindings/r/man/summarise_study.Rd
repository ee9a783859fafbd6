% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/summarise_study.Rd.
\name{summarise_study}
\alias{summarise_study}
\title{Print a Study's Rates as Text, Markdown or LaTeX}
\description{
  Prints the power and the type I error of a study as a table that you can paste into a document. To compute with the
  rates, use \code{\link{read_study}}.
}
\usage{
summarise_study(file, format = "table", ..., alpha = NULL, versus = NULL,
  curves = FALSE)
}
\arguments{
  \resultsArgument
  \item{format}{The form of the table: \code{"table"} for plain text, \code{"markdown"}, \code{"latex"}, \code{"csv"} or
    \code{"json"}.}
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{alpha}{Count the rejections at this level, from the stored p-values. The default is the study's own level.}
  \item{versus}{The variant with which the other variants are compared. The default is the first.}
  \item{curves}{Print the mean and the spread of the stored curves, in place of the rates. If the study gives the true
    curve, also print their bias and root mean squared error.}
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
