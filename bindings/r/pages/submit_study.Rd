\name{submit_study}
\alias{submit_study}
\title{Run a Study on a Slurm Cluster}
\description{
  Splits a study into parts, called shards, and submits them to the scheduler Slurm. A last job joins their results. If
  some shards fail, the same call submits only what is missing.
}
\usage{
@usage@
}
\arguments{
  \studyArgument
  \item{out}{The results file. It must be in a folder that the cluster's nodes share.}
  \item{shards}{The number of parts into which the study is split.}
  @options@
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
