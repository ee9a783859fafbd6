# A random labelling test on a network, as spatstat's users make it.
#   Rscript linnet_baseline.R FOLDER PERMUTATIONS
# Writes the data to the folder, and prints the seconds scaled to 1000 permutations.
suppressMessages(library(spatstat))
args <- commandArgs(trailingOnly = TRUE)
permutations <- as.integer(args[2])
spines <- lpp(as.ppp(dendrite), as.linnet(dendrite, sparse = FALSE))
write.csv(as.linnet(spines)$lines$ends, file.path(args[1], "dendrite.csv"), row.names = FALSE)
write.csv(data.frame(coords(spines)[c("x", "y")], type = marks(spines)), file.path(args[1], "spines.csv"),
  row.names = FALSE
)
writeLines(format(max(linearmarkconnect(spines, "thin", "stubby")$r)), file.path(args[1], "r-max.txt"))
elapsed <- system.time(envelope(spines, linearmarkconnect,
  i = "thin", j = "stubby", nsim = permutations, simulate = expression(rlabel(spines)), verbose = FALSE
))
cat(elapsed[["elapsed"]] / (permutations + 1) * 1001, "\n")
