# Writes each pattern as an R object, and with all its digits as tables of points and of vertices.
demopat <- spatstat.data::demopat
patterns <- list(longleaf = spatstat.data::longleaf, polygon = spatstat.geom::setmarks(demopat, sqrt(demopat$x)))
save_table <- function(table, file) {
  write.csv(lapply(table, sprintf, fmt = "%.17g"), file, row.names = FALSE, quote = FALSE)
}
for (name in names(patterns)) {
  rings <- spatstat.geom::as.polygonal(patterns[[name]]$window)$bdry
  vertices <- lapply(seq_along(rings), function(k) data.frame(rings[[k]][c("x", "y")], ring = k))
  save_table(do.call(rbind, vertices), paste0(name, "-window.csv"))
  save_table(as.data.frame(patterns[[name]]), paste0(name, ".csv"))
  saveRDS(patterns[[name]], paste0(name, ".rds"))
}
