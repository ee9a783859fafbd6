\name{inspect_data}
\alias{inspect_data}
\alias{print.marklab_inspection}
\title{Show How marklab Reads a File}
\description{
  Reads a file or a data frame as \code{\link{mark_test}} would, but runs no test. Use it first, to check that the rows,
  the coordinates and each column's range are what you expect. It also suggests a call to try next.
}
\usage{
@usage@
}
\arguments{
  \item{X}{The name of a file, a data frame, or a spatstat point pattern.}
  @options@
}
\value{
  A list of class \code{marklab_inspection}, which prints as a description of the data.
  \item{format, rows}{The kind of file, and its number of rows.}
  \item{layout}{The instrument's export that marklab recognised, or \code{NA}.}
  \item{columns}{A data frame with a row for each column of the data, which gives its kind and its range.}
  \item{coordinates}{The names of the columns that are taken for x, y and any z.}
  \item{warnings, errors}{What a test would warn of, and what it would stop with.}
  \item{next_command}{The call to try next, as text.}
  \item{text}{The text that is printed.}
}
\examples{
set.seed(1)
stems <- data.frame(x = runif(30), y = runif(30), dbh = rlnorm(30, 3))
inspect_data(stems, threads = 2)
}
