\name{dataset_load}
\alias{dataset_load}
\alias{dataset_describe}
\alias{dataset_names}
\title{The bundled data sets}
\description{Load a data set, say where it comes from, or list them all.}
\usage{
dataset_load(name)
dataset_describe(name)
dataset_names()
}
\arguments{\item{name}{One of \code{dataset_names()}.}}
\value{A ts, or a data frame with a column of years; a sentence; the names.}
\examples{dataset_describe("nile")
dataset_load("nottingham")}
