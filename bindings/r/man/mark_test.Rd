\name{mark_test}
\alias{mark_test}
\alias{local_test}
\alias{compare_groups}
\alias{mark_curves}
\alias{mark_maps}
\title{Test a marked point pattern}
\description{
  Estimates mark correlation functions, with and without the correction for uneven point density, and tests each
  by a global envelope of permutations. \code{mark_curves} only estimates, and adds the pair correlation and K.
  \code{mark_maps} maps the intensity, and the marks' smoothed mean and variance. \code{local_test} tests each
  point. \code{compare_groups} compares the patterns of a table, with \code{by}, \code{group} and \code{subject}.
  Its option \code{reference} names the group that the others are compared with, and the column \code{question}
  states what each test asks. Its option \code{group_null} is \code{"signs"}, which allows for groups whose patterns
  differ in size, or \code{"shuffle"}.

  If the pattern has no marks, \code{mark_test} tests the points themselves. By default it compares their L-function
  with that of complete spatial randomness. The option \code{`function`} may list \code{"l-function"},
  \code{"g-function"}, \code{"f-function"} and \code{"j-function"}, and \code{null_model} may be \code{"csr"},
  \code{"poisson"}, \code{"thomas"} or \code{"lgcp"}.
}
\usage{
mark_test(X, ..., intensity = NULL, groups = NULL, seed = NULL)
local_test(X, ..., intensity = NULL, groups = NULL, seed = NULL)
compare_groups(X, ..., seed = NULL)
mark_curves(X, ..., intensity = NULL, seed = NULL)
mark_maps(X, ..., intensity = NULL, seed = NULL)
}
\arguments{
  \item{X}{A \code{ppp}, \code{lpp} or \code{pp3}, each of whose columns of marks is tested. Or a data frame
    or a file, with the options \code{mark}, and \code{window} or \code{network}.}
  \item{\dots}{The options of \code{marklab test}, \code{curves} or \code{maps}, with underscores, such as \code{statistic}, \code{r_max},
    \code{permutations} and \code{null_model}; \code{against}, a column's name or a number for each point;
    \code{marks_from}, a file, a \code{dgCMatrix} or a matrix, with the points along either side; \code{screen};
    \code{covariate}, a named list of \code{im} objects or raster files;
    \code{report}; and \code{keep_permuted}. A mistyped name gets the
    list of all.}
  \item{intensity}{\code{"kernel"} (the default), \code{"voronoi"}, a model such as \code{"model:elev,grad"},
    a number for each point, an \code{im}, or a
    \code{function(x, y)}.}
  \item{groups}{A zone for each point. Marks are then shuffled only within zones.}
  \item{seed}{The seed, as on the command line. By default it is drawn from R's generator, so that
    \code{set.seed} governs the result.}
}
\value{
  A list of class \code{mark_test}, with \code{points}, \code{intensity_bandwidth}, \code{smoothing_bandwidth},
  \code{r}, \code{warnings} and \code{tests}. Each test has \code{mark}, \code{statistic}, \code{weighting},
  \code{p_value}, \code{p_adjusted}, \code{p_fdr}, \code{rejected}, \code{departures}, and the curves
  \code{observed}, \code{central}, \code{lower} and \code{upper}. With \code{by}, a list of such results.

  \code{model} has what was fitted to the points: \code{parents} or \code{variance}, \code{scale}, and the
  \code{coefficients} of the log intensity.

  The list also says how it was made. \code{version} and \code{seed} are those of the engine, and \code{settings} has
  each option that was used, with the value that it stood for. \code{untested} is a data frame of the tests that
  could not be made, each with its \code{reason}.

  \code{screen = TRUE} and the other functions give data frames, with the columns of the program's CSV. They have
  \code{version}, \code{seed}, \code{settings} and \code{untested} as attributes.
}
\references{
  Moradi, M. and Eckardt, M. (2025). Inhomogeneous mark correlation functions for general marked point processes.
  arXiv:2505.24501.
}
\seealso{\code{\link{permuted_curves}} for what can be done with the result, and \code{\link{screen_marks}} for
  all the genes of a slide.}
\examples{
if (requireNamespace("spatstat.data")) mark_test(spatstat.data::longleaf, threads = 2)
}
