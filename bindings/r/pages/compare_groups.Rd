\name{compare_groups}
\alias{compare_groups}
\title{Test Whether Groups of Patterns Differ}
\description{
  Tests whether a mark, or the points themselves, are arranged differently in two or more groups of subjects. For
  example, it can compare images of cells from treated patients with those from controls.
}
\usage{
@usage@
}
\arguments{
  \item{X}{A data frame or the name of a file, with a row for each point of every pattern. You must name the column that
    tells the patterns apart with \code{by}, and the column of the groups with \code{group}.}
  @options@
}
\details{
  Each pattern gets a curve, as in \code{\link{mark_test}}, and a subject's curve is the mean of its patterns' curves.
  At each distance, Welch's t compares the subjects of two groups. The whole curve of t is then tested with a global
  envelope.

  Always give \code{subject} if a patient has several images. Without it, each image counts as a separate patient, and
  the test finds too many differences. Each group needs at least two subjects.
}
\value{
  A data frame with a row for each test, pair of groups and distance. It has \link[=marklab_table]{methods} to print and
  plot it.
  \item{mark, statistic, weighting}{Which test the row belongs to.}
  \item{first, second}{The two groups. The difference is the first minus the second.}
  \item{p_value, rejected}{The test's p-value, and 1 if it found a difference. One test covers all pairs of groups.}
  \item{p_adjusted, p_fdr}{The p-value after allowing for several marks, by Holm's method and by the false discovery
    rate.}
  \item{r, observed}{The distance, and Welch's t at that distance.}
  \item{central, lower, upper}{The centre and the limits of the envelope of t.}
  \item{departure}{Whether t is \code{"above"} or \code{"below"} the envelope. It is empty where t is inside.}
  \item{mean_first, mean_second}{The mean curves of the two groups.}
  \item{points_first, points_second}{The median number of points in each group's patterns.}
  \item{question}{The question that the test asks, in words.}
  \tableAttributes
}
\examples{
# There is one image for each of 16 patients. The marker is patchy in treated ones.
set.seed(1)
cells <- data.frame(x = runif(1600), y = runif(1600), patient = rep(1:16, each = 100))
cells$arm <- ifelse(cells$patient > 8, "treated", "control")
cells$marker <- rnorm(1600, 10) + 2 * (cells$arm == "treated") * sin(12 * cells$x)

difference <- compare_groups(cells, group = "arm", by = "patient", mark = "marker",
                             window = c(0, 1, 0, 1), reference = "control",
                             statistic = "variogram", weighting = "homogeneous",
                             r_count = 33, threads = 2)
difference
plot(difference)
}
