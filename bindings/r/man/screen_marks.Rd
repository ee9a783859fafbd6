\name{screen_marks}
\alias{screen_marks}
\title{Rank all the genes of a slide by how plainly they are patterned}
\description{
  Asks of each mark whether near points have similar values, at any scale from half the slide down to neighbours.
  Counts are shuffled only among cells of like size, so a pattern in the sizes is not taken for one in the genes.
  Marks of like sparsity share their shuffles. A p-value is therefore valid on average over the marks, which is what a
  false discovery rate needs. For an exact test of a few marks, use \code{\link{mark_test}}.
}
\usage{
screen_marks(X, ..., seed = NULL)
}
\arguments{
  \item{X}{A \code{ppp} or \code{pp3}, a data frame, or a file such as an \code{.h5ad}. No window is needed.}
  \item{\dots}{The options of \code{marklab screen}, with underscores. \code{marks_from} is a file, a \code{dgCMatrix}
    or a matrix, with the points along either side. \code{size} is a column, \code{"total"} or \code{"none"}, and by
    default \code{"total"} for counts. \code{by} names the column of slides or fields of view, each of which is
    shuffled by itself. Others are \code{mark}, \code{mark_names}, \code{control}, \code{alpha} and \code{report}.}
  \item{seed}{The seed, as on the command line. By default it is drawn from R's generator.}
}
\value{
  A data frame with a row for each mark, best first. It has \code{rank}, \code{mark}, \code{score}, \code{scale},
  \code{p_value} and \code{p_fdr}. \code{passes} says whether the mark is found at the false discovery rate
  \code{alpha}, and \code{reason} why a mark has no \code{p_fdr}. Control probes come last, and have their kind in
  \code{control}. \code{mark_id} is the mark's identifier in its file.

  The attribute \code{next_command} is the call that tests the best marks exactly. The attributes \code{version},
  \code{seed}, \code{settings} and \code{untested} say how the table was made.
}
\examples{
cells <- data.frame(x = runif(500), y = runif(500))
counts <- matrix(rpois(500 * 20, 1), 500, dimnames = list(NULL, paste0("gene", 1:20)))
counts[, 1] <- rpois(500, 2 * cells$x)
head(screen_marks(cells, marks_from = counts, threads = 2))
}
