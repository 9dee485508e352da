\name{plaw}
\alias{plaw}
\alias{qlaw}
\title{The tests' limit distributions}
\description{The distribution function and quantiles of a null distribution in Python's \code{pylmtest.distributions}.}
\usage{
plaw(q, law, ..., lower.tail = TRUE)
qlaw(p, law, ..., lower.tail = TRUE)
}
\arguments{
\item{q, p}{Values of the statistic, or probabilities.}
\item{law}{A name, such as \code{"kpss"}, \code{"vs"} or \code{"dickey_fuller"}. A wrong one lists them all.}
\item{...}{The distribution's parameters, by name, such as \code{trend} or \code{d}.}
\item{lower.tail}{Whether the probabilities are of values below.}
}
\value{A numeric vector.}
\examples{qlaw(0.95, "kpss", trend = "ct")}
