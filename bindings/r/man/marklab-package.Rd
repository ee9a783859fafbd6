\name{marklab-package}
\alias{marklab-package}
\alias{marklab}
\title{Tests and Power Studies for Marked Point Patterns}
\description{
  A marked point pattern is a map of objects that each carry a value, such as trees with their diameters. marklab tests
  whether those values, the marks, depend on how far apart the points are. It allows for points that are denser in some
  places than in others. It also runs simulation studies, which tell how large a sample such a test needs.

  Start with \code{vignette("marklab")}, which goes from a pattern to a conclusion.
}
\section{The functions}{
  \describe{
    \item{To look at data}{\code{\link{inspect_data}}, \code{\link{mark_maps}} and \code{\link{mark_curves}}.}
    \item{To test data}{\code{\link{mark_test}} tests one pattern, \code{\link{local_test}} each of its points, and
      \code{\link{screen_marks}} thousands of marks. \code{\link{compare_groups}} compares groups of patterns, and
      \code{\link{envelope_test}} tests curves of your own.}
    \item{To run a study}{\code{\link{plan_study}}, \code{\link{run_study}} and \code{\link{solve_study}}. On a cluster,
      \code{\link{submit_study}}, \code{\link{study_status}} and \code{\link{merge_studies}}.}
    \item{To read a study}{\code{\link{read_study}}, \code{\link{summarise_study}}, \code{\link{report_study}},
      \code{\link{simulate_study}} and \code{\link{replay_study}}.}
  }
}
\section{Options}{
  The options have the same names as those of the program \command{marklab}, with underscores in place of hyphens. Where
  the help on an option speaks of a command, it means the function of this package that does the same. An option that is
  \code{NULL} has the default that its help gives. You can interrupt a long call as you would any other in R.
}
\section{How a result was made}{
  A result of \code{mark_test} has these four fields, and every data frame has them as attributes.
  \describe{
    \item{\code{version}}{The version of marklab.}
    \item{\code{seed}}{The seed of the random numbers. Curves and maps have none, unless you gave one or one was
      needed.}
    \item{\code{settings}}{The options that the analysis used, each with the value that it stood for.}
    \item{\code{untested}}{A data frame of the tests that could not be made, each with its \code{reason}.}
  }
}
