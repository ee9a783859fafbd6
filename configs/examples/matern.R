# Matérn's cluster process in the study's window.
draw <- function(parameters) {
  limits <- parameters$window
  spatstat.random::rMatClust(40, 0.1, 3, win = spatstat.geom::owin(limits[1:2], limits[3:4]))
}
