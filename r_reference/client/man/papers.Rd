\name{latex_table}
\alias{latex_table}
\alias{methods_text}
\title{Tables, methods and references for a paper}
\description{\code{latex_table} sets a data frame, such as some columns of a \code{\link{panel}}, as a
LaTeX tabular that needs the booktabs package. Special characters are escaped.

\code{methods_text} drafts a paragraph on the data and the methods behind a result. \code{toBibtex}
gives the references for one or more results, without repeats.}
\usage{
latex_table(table, digits = 3)
methods_text(object)
}
\arguments{
\item{table}{A data frame. Its row names are left out.}
\item{digits}{The number of decimals.}
\item{object}{The result of a test, an estimator, an analysis or a table function.}
}
\value{Lines of LaTeX, for \code{writeLines}; or a string.}
\examples{
latex_table(panel(local_whittle, abs(diff(log(EuStockMarkets))))[c("series", "d", "stderr")])
methods_text(vs_test(Nile))
toBibtex(vs_test(Nile), gph(Nile))
}
