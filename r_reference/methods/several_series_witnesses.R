# LongMemoryTS on several series, called and corrected in the manner of witnesses.R.

# The package's contrast divides the sum of m log frequencies by m - 1, where the mean has m.
pkg_longmemoryts_gse <- function(x, bandwidth = 0.65, uncorrected = NULL) {
  m <- resolve_bandwidth(bandwidth, nrow(x))
  logs <- sum(log(2 * pi * seq_len(m) / nrow(x)))
  excess <- if ("divisor" %in% uncorrected) 0 else 1 / (m - 1) - 1 / m
  contrast <- function(d, ...) LongMemoryTS:::R_d_multi_GSE(d, ...) + 2 * sum(d) * logs * excess
  search <- function(par, fn, ..., control) {
    strict_optim()(par, fn, ..., lower = rep(-1, ncol(x)), upper = rep(1, ncol(x)))
  }
  estimator <- with_bindings(LongMemoryTS::GSE, R_d_multi_GSE = contrast, optim = search)
  list(d = unname(estimator(x, m)))
}

# The package's test takes the estimates as given. These are local.W()'s, with its mistake undone.
pkg_longmemoryts_t0stat <- function(x, bandwidth = 0.65, coherence_bandwidth = 0.55,
                                    estimator = "local_whittle", uncorrected = NULL) {
  stopifnot(estimator == "local_whittle")
  m1 <- resolve_bandwidth(bandwidth, nrow(x))
  d <- by_column(x, function(column) longmemoryts_local_w(uncorrected)(column, m1)$d)
  result <- LongMemoryTS::T0stat(x, d, resolve_bandwidth(coherence_bandwidth, nrow(x)), m1)
  list(statistic = drop(result$T.stat), pvalue = drop(result$p.val))
}

# The package differences about the mean at every d, which makes the first difference of a
# nonstationary series an outlier. It takes no d and returns only the rank, so its estimator
# returns the given d, and the eigenvalues are kept as it computes them.
pkg_longmemoryts_ns07 <- function(x, d = NULL, bandwidth = 0.55, memory_bandwidth = 0.65,
                                  uncorrected = NULL) {
  m1 <- resolve_bandwidth(memory_bandwidth, nrow(x))
  if (is.null(d)) d <- mean(two_step_memory(x, m1, "c"))
  g <- LongMemoryTS:::G_hat_nonstat
  if (!"level" %in% uncorrected) {
    about_level <- function(series, d) LongMemoryTS::fdiff(series - weighted_level(series, d), d)
    g <- with_bindings(g, diffseries = about_level)
  }
  decomposition <- NULL
  rule <- with_bindings(LongMemoryTS::FCI_NS07,
    elW_wrap = function(...) d, G_hat_nonstat = g, eigen = function(p) decomposition <<- eigen(p)
  )
  rank <- rule(x, resolve_bandwidth(bandwidth, nrow(x)), m1)
  list(rank = rank, eigenvalues = decomposition$values)
}

pkg_longmemoryts_fdls <- function(x, regression_bandwidth = 0.4) {
  m <- resolve_bandwidth(regression_bandwidth, nrow(x))
  list(coefficients = c(LongMemoryTS::FDLS(x[, -1], x[, 1], m)))
}
