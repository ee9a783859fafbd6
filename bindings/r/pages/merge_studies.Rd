\name{merge_studies}
\alias{merge_studies}
\title{Join the Results of a Study That Was Run in Parts}
\description{
  A large study can be split into parts, called shards, which run on different machines. This function joins their
  results files. The rates are exactly those of a study that was run in one piece.
}
\usage{
@usage@
}
\arguments{
  \item{shards}{The names of the shards' results files.}
  \item{out}{The name of the joined results file.}
  @options@
}
\value{
  The data frame of rates that \code{\link{run_study}} describes.
}
\seealso{
  \code{\link{submit_study}} splits, runs and joins a study on a Slurm cluster.
}
\examples{
study <- system.file("extdata", "patches.yaml", package = "marklab")
parts <- tempfile(c("first", "second"), fileext = ".h5")
for (k in 1:2) {
  run_study(study, parts[k], replicates = 6, shard = paste0(k, "/2"), threads = 2)
}
merge_studies(parts, tempfile(fileext = ".h5"))
}
