folder <- file.path(R_PACKAGE_DIR, paste0("libs", R_ARCH))
dir.create(folder, recursive = TRUE, showWarnings = FALSE)
file.copy(Sys.glob(c("marklab.so", "libmarklab.so.0", "symbols.rds")), folder, overwrite = TRUE)
