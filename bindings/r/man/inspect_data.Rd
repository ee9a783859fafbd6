\name{inspect_data}
\alias{inspect_data}
\alias{print.marklab_inspection}
\title{Show what marklab makes of a file}
\description{
  Reads a file or a data frame as \code{\link{mark_test}} would, and runs no test. It shows each column with its kind
  and range, the columns that would be the coordinates, any warnings, and a call to try next.
}
\usage{
inspect_data(X, ...)
\method{print}{marklab_inspection}(x, ...)
}
\arguments{
  \item{X}{A file, a data frame or a spatstat point pattern.}
  \item{\dots}{The options of \code{mark_test} that say how to read the data, such as \code{x}, \code{y},
    \code{marks_from}, \code{sheet} and \code{window}.}
  \item{x}{The result of \code{inspect_data}.}
}
\value{
  A list of class \code{marklab_inspection}. \code{format} and \code{rows} describe the file, and \code{layout} names
  the known export that it is, or is \code{NA}. \code{columns} is a data frame with a row for each column, and
  \code{coordinates} names those that are x, y and any z. \code{warnings} and \code{errors} have what a test would
  warn of and stop with. \code{next_command} is the call to try, and \code{text} is what is printed.
}
\examples{
inspect_data(data.frame(x = runif(30), y = runif(30), dbh = rlnorm(30, 3)))
}
