\name{screen_marks}
\alias{screen_marks}
\title{Rank All the Genes of a Slide by How Plainly They Are Patterned}
\description{
  Asks of each of many marks whether nearby points have similar values, at any scale from half the slide down to close
  neighbours. It is made for the thousands of genes of a slide, for which \code{\link{mark_test}} would be slow.
}
\usage{
@usage@
}
\arguments{
  \item{X}{The points, as a \code{ppp}, a \code{pp3}, a data frame, or the name of a file such as an \file{.h5ad}. They
    need no window.}
  @options@
}
\details{
  Large cells have higher counts of every gene. So counts are shuffled only among cells of similar size, and a pattern
  in the sizes is not mistaken for a pattern in the genes.

  Marks that are about equally sparse share their shuffles. A p-value is therefore valid on average over the marks,
  which is what a false discovery rate needs. For an exact test of a few marks, use \code{\link{mark_test}}.
}
\value{
  A data frame with a row for each mark, the best first and the control probes last. It has
  \link[=marklab_table]{methods} to print and plot it.
  \item{rank, mark, mark_id}{The mark's place in the ranking, its name, and its identifier in its file.}
  \item{score}{How far the pattern is above that of the shuffles, in standard deviations.}
  \item{scale}{The size of the patches: the side of the squares in which the pattern is plainest.}
  \item{p_value, p_fdr}{The p-value, before and after the adjustment for the number of marks.}
  \item{passes}{Whether the mark is found at the false discovery rate \code{alpha}.}
  \item{reason}{Why the mark has no \code{p_fdr}, if it has none.}
  \item{control}{The kind of control probe that the mark is, if it is one.}
  The attribute \code{next_command} is the call that tests the best marks exactly. \tableAttributes
}
\examples{
# Only the first of 20 genes changes across the slide.
set.seed(1)
cells <- data.frame(x = runif(500), y = runif(500))
counts <- matrix(rpois(500 * 20, 1), 500, dimnames = list(NULL, paste0("gene", 1:20)))
counts[, 1] <- rpois(500, 2 * cells$x)

genes <- screen_marks(cells, marks_from = counts, threads = 2)
head(genes)
plot(genes)
}
