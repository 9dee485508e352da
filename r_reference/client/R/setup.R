# Finding Python, and installing the Python package.

own_environment <- function() file.path(tools::R_user_dir("pylmtest"), "python")

own_python <- function() {
  file.path(own_environment(), if (.Platform$OS.type == "windows") "Scripts/python.exe" else "bin/python")
}

python_client <- function() {
  is_open <- !nzchar(Sys.getenv("RETICULATE_PYTHON")) && !reticulate::py_available()
  tryCatch({
    if (is_open && file.exists(own_python())) reticulate::use_python(own_python(), required = TRUE)
    reticulate::import("pylmtest.r.client")
  }, error = function(e) {
    fail(
      "Python, with its package pylmtest, was not found. In a copy of the repository, run ",
      "'Rscript r_reference/install.R'; or set RETICULATE_PYTHON to a Python that has the ",
      "package, such as .venv/bin/python. Then restart R. (", conditionMessage(e), ")"
    )
  })
}

is_recent_python <- function(program) {
  check <- c("-c", shQuote("import sys; sys.exit(sys.version_info < (3, 10))"))
  nzchar(program) && suppressWarnings(system2(program, check, stdout = FALSE, stderr = FALSE)) == 0
}

install_pylmtest <- function(source, python = Sys.which(c("python3", "python"))) {
  python <- Find(is_recent_python, python)
  if (is.null(python)) {
    fail(
      "No Python 3.10 or later was found. Install one (on Debian: apt install python3 python3-venv; ",
      "elsewhere, from python.org) and run this again, or give its path as the argument python."
    )
  }
  if (system2(python, c("-m", "venv", "--clear", shQuote(own_environment()))) != 0) {
    fail("Python could not make an environment. On Debian, run: apt install python3-venv")
  }
  if (file.exists(source)) source <- normalizePath(source)
  wanted <- if (file.exists(source)) paste0(source, "[files]") else paste("pylmtest[files] @", source)
  if (system2(own_python(), c("-m", "pip", "install", "-q", shQuote(wanted))) != 0) {
    fail("pip could not install pylmtest from ", source, "; its message is above.")
  }
  invisible(own_python())
}
