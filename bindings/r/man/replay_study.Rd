\name{replay_study}
\alias{replay_study}
\alias{simulate_study}
\alias{plan_study}
\alias{summarise_study}
\alias{report_study}
\alias{merge_studies}
\alias{submit_study}
\alias{study_status}
\title{Look into a study, report it, or run it on a cluster}
\description{
  These do what the program's \code{replay}, \code{simulate}, \code{run --dry-run}, \code{summary}, \code{report},
  \code{merge}, \code{submit} and \code{status} do. The jobs of \code{submit_study} run the installed program whose
  engine this package uses, or else the one on the path. \code{program} names another, such as an Apptainer image.
}
\usage{
replay_study(file, scenario, replicate = 1, parameters = NULL, ...)
simulate_study(study, scenario, replicate = 1, parameters = NULL, ...)
plan_study(study, ...)
summarise_study(file, format = "table", ...)
report_study(file, out = NULL, ...)
merge_studies(shards, out, ...)
submit_study(study, out, shards, ...)
study_status(file)
}
\arguments{
  \item{file}{A results file.}
  \item{study}{A study file.}
  \item{scenario}{A scenario's name.}
  \item{replicate}{A replicate's number.}
  \item{parameters}{A named value for each parameter that has several.}
  \item{format}{\code{"table"}, \code{"csv"}, \code{"json"}, \code{"markdown"} or \code{"latex"}.}
  \item{out}{The file to write.}
  \item{shards}{The files to merge, or the number of shards to submit.}
  \item{\dots}{The command's other options, with underscores. \code{sbatch} holds options for sbatch.}
}
\value{
  \code{replay_study} gives a result as \code{\link{mark_test}} does, or one for each variant. \code{simulate_study}
  and \code{merge_studies} give data frames. The others print their text, and return it invisibly.
}
