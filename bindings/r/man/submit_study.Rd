% scripts/generate/run writes this file. Do not edit it, but edit bindings/r/pages/submit_study.Rd.
\name{submit_study}
\alias{submit_study}
\title{Run a Study on a Slurm Cluster}
\description{
  Splits a study into parts, called shards, and submits them to the scheduler Slurm. A last job joins their results. If
  some shards fail, the same call submits only what is missing.
}
\usage{
submit_study(study, out, shards, ..., replicates = NULL, max_running = NULL,
  program = NULL, wait = FALSE, dry_run = FALSE, sbatch = NULL, seed = NULL,
  allow_scripts = FALSE, force = FALSE)
}
\arguments{
  \studyArgument
  \item{out}{The results file. It must be in a folder that the cluster's nodes share.}
  \item{shards}{The number of parts into which the study is split.}
  \item{\dots}{Nothing goes here. Give each option by its whole name. For a name that it does not know, marklab suggests
    the nearest one.}
  \item{replicates}{The number of patterns to draw for each scenario and combination of parameters. The default is the
    study file's number.}
  \item{max_running}{Run at most this many shards at once.}
  \item{program}{The program that the jobs run in place of this marklab, such as an Apptainer image of it.}
  \item{wait}{Wait for the jobs to end, and print the summary.}
  \item{dry_run}{Print the sbatch commands and scripts, and submit nothing.}
  \item{sbatch}{Options that are passed on to sbatch. It may be a vector.}
  \item{seed}{The seed of the random numbers. The default is the study file's seed.}
  \item{allow_scripts}{Allow the study to run scripts of its own, in R, Python or another language. Give this only for a
    study that you trust.}
  \item{force}{Replace an existing output, and start afresh.}
}
\details{
  The jobs run the program \command{marklab}, and not R. They use the installed program whose engine this package uses,
  or else the one on the \env{PATH}. The option \code{program} names another.
}
\value{
  \printedText
}
\seealso{
  \code{\link{study_status}} shows how far the jobs have come, and \code{\link{read_study}} reads their results.
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")

# A dry run shows the jobs without submitting them. It never starts their program,
# so any program can stand in for marklab here.
submit_study(study, tempfile(fileext = ".h5"), shards = 4, sbatch = "--time=30",
             program = Sys.which("true"), dry_run = TRUE)
}
