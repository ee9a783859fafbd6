% Passages that several help pages share. Each is on one line, because R 4.2 keeps only the first line of a macro.

\newcommand{\patternArgument}{\item{X}{The points. Give a spatstat pattern in the plane (\code{ppp}), on a network (\code{lpp}) or in a box (\code{pp3}). Or give a data frame or the name of a file, with a row for each point. A data frame or a file also needs \code{window} or \code{network}, and \code{mark} to say which columns are the marks.}}

\newcommand{\studyArgument}{\item{study}{The name of a study file, which describes the study in YAML. \code{vignette("marklab")} explains one.}}

\newcommand{\resultsArgument}{\item{file}{The name of a results file, which \code{\link{run_study}} has written.}}

\newcommand{\replicateArguments}{\item{scenario}{The name of the scenario.} \item{replicate}{The number of the replicate, counted from 1.} \item{parameters}{A value for each of the study's parameters that has several, as in \code{c(trees = 60)}.}}

\newcommand{\tableAttributes}{The attributes \code{version}, \code{seed}, \code{settings} and \code{untested} say how the table was made, as \link{marklab-package} explains.}

\newcommand{\printedText}{The function prints its text, and returns it invisibly as one string.}
