# Install the R package, and a Python environment of its own: Rscript r_reference/install.R

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
here <- dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE)))
home <- .libPaths()[1]
if (file.access(home, 2) != 0) {
  dir.create(home <- path.expand(Sys.getenv("R_LIBS_USER")), FALSE, recursive = TRUE)
  .libPaths(c(home, .libPaths()))
}
if (!requireNamespace("reticulate", quietly = TRUE)) {
  if (identical(unname(getOption("repos")), "@CRAN@")) utils::chooseCRANmirror(ind = 1)
  utils::install.packages("reticulate", home)
}
utils::install.packages(file.path(here, "client"), home, repos = NULL, type = "source", quiet = TRUE)
pylmtest::install_pylmtest(dirname(here))
message("Installed. In R, try: library(pylmtest); diagnose(Nile)")
