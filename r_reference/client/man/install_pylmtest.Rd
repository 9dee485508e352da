\name{install_pylmtest}
\alias{install_pylmtest}
\title{Install the Python package, in an environment of its own}
\description{Makes a Python environment under \code{tools::R_user_dir("pylmtest")}, in place of any
earlier one, and installs pylmtest there. It is used from then on, unless \code{RETICULATE_PYTHON}
is set or reticulate has already started another Python.}
\usage{install_pylmtest(source, python = Sys.which(c("python3", "python")))}
\arguments{
\item{source}{A copy of the repository, a wheel, or a URL that starts with \code{git+}.}
\item{python}{Programs to try. The first that is Python 3.10 or later is used.}
}
\value{The path of the new Python, invisibly.}
