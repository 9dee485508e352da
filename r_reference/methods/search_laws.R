# The laws of the DF-GLS tests and of the tests that search for a break, each by a fresh
# simulation. For speed, the searches use running sums where the references use regressions.

simulated_tails <- function(x, draws) {
  below <- vapply(x, function(q) mean(draws <= q), numeric(1))
  list(cdf = below, sf = 1 - below)
}

gaussian_columns <- function(n, replications) {
  set.seed(1)
  matrix(rnorm(n * replications), n)
}

running_sums <- function(columns) {
  for (t in seq_len(nrow(columns))[-1]) columns[t, ] <- columns[t, ] + columns[t - 1, ]
  columns
}

column_extremes <- function(columns, pick) do.call(pick, asplit(columns, 1))

# The t ratio of `level` in a regression of `change`, a column for each series, with no lags.
level_ratios <- function(level, change, terms) {
  left <- function(columns) if (ncol(terms)) qr.resid(qr(terms), columns) else columns
  level <- left(level)
  change <- left(change)
  cross <- colSums(level * change) / sqrt(colSums(level^2))
  variance <- (colSums(change^2) - cross^2) / (nrow(level) - ncol(terms) - 1)
  list(t = cross / sqrt(variance), variance = variance)
}

ref_law_dfgls <- function(x, trend, statistic, n, replications = 20000) {
  walks <- running_sums(gaussian_columns(n, replications))
  terms <- trend_columns(n, trend)
  quasi <- function(v, root) v - root * rbind(0, v[-n, , drop = FALSE])
  detrended <- function(root) walks - terms %*% qr.coef(qr(quasi(terms, root)), quasi(walks, root))
  squares <- function(root) colSums(quasi(detrended(root), root)^2)
  root <- 1 - select_option(trend, c = 7, ct = 13.5) / n
  ratios <- function(y, trend) level_ratios(y[-n, ], diff(y), trend_columns(n - 1, trend))
  simulated_tails(x, select_option(statistic,
    t = ratios(detrended(root), "n")$t,
    p = (squares(root) - root * squares(1)) / ratios(walks, trend)$variance
  ))
}

ref_law_zivot_andrews <- function(x, shift, trim, n, replications = 20000) {
  walks <- running_sums(gaussian_columns(n, replications))
  level <- walks[-n, ]
  change <- diff(walks)
  at <- function(k) {
    after <- cbind(level = 2:n > k, trend = pmax(2:n - k, 0))
    terms <- cbind(1, 2:n, if (shift == "both") after else after[, shift])
    level_ratios(level, change, terms)$t
  }
  simulated_tails(x, do.call(pmin, lapply(zivot_andrews_dates(n, trim, 0), at)))
}

centred_columns <- function(columns) columns - rep(colMeans(columns), each = nrow(columns))

# Fractional Gaussian noise, and the statistics at n = 250.
ref_law_mean_break <- function(x, statistic, d, trim, n = 250, replications = 20000) {
  lag <- 0:(n - 1)
  power <- 2 * d + 1
  covariances <- ((lag + 1)^power + abs(lag - 1)^power) / 2 - lag^power
  e <- centred_columns(crossprod(chol(toeplitz(covariances)), gaussian_columns(n, replications)))
  k <- seq_len(n - 1)
  sums <- running_sums(e)[k, ]
  spread <- function() {
    one_side <- function(s) {
      running_sums(s^2) - 2 * s / k * running_sums(k * s) + (s / k)^2 * cumsum(k^2)
    }
    one_side(sums) + one_side(sums[rev(k), ])[rev(k), ]
  }
  sizes <- k * (n - k) / n
  wald <- function() {
    steps <- centred_columns(outer(seq_len(n), k, "<="))
    weighted <- fixed_b_weights(n) %*% e
    change <- sums / sizes
    form <- rep(colSums(e * weighted), each = n - 1) - 2 * change * crossprod(steps, weighted) +
      change^2 * colSums(steps * (fixed_b_weights(n) %*% steps))
    n * sizes * change^2 / form
  }
  values <- select_option(statistic,
    wald = wald(),
    cusum = abs(sums) / n^(d + 1 / 2),
    "self-normalised" = n^(3 / 2) * abs(sums) / sizes / sqrt(spread()),
    wilcoxon = sqrt(n) * abs(sums) / sqrt(spread())
  )
  simulated_tails(x, column_extremes(values[trimmed_dates(n, trim), ], pmax))
}

ref_law_persistence_break <- function(x, statistic, d, trim, n = 300, replications = 20000) {
  dates <- trimmed_dates(n, trim, ceiling)
  k <- seq_len(n)
  e <- gaussian_columns(n, replications)
  if (statistic == "regression") {
    past <- toeplitz(c(0, 1 / seq_len(n - 1))) * lower.tri(diag(n))
    largest <- function(e) {
      z <- past %*% e
      e[1, ] <- 0
      explained <- running_sums(z * e)^2 / running_sums(z^2)
      column_extremes(((k - 2) * explained / (running_sums(e^2) - explained))[dates, ], pmax)
    }
    e <- centred_columns(e)
    return(simulated_tails(x, pmax(largest(e), largest(e[n:1, ]))))
  }
  memory <- d - (d >= 1 / 2)
  correlations <- cumprod(c(1, (k[-n] - 1 + memory) / (k[-n] - memory)))
  e <- crossprod(chol(toeplitz(correlations)), e)
  y <- running_sums(if (d < 1 / 2) centred_columns(e) else e)
  least <- function(y) {
    variances <- running_sums(y^2) / k - (running_sums(y) / k)^2
    column_extremes((variances / running_sums(rbind(0, diff(y)^2)))[dates, ], pmin)
  }
  simulated_tails(x, least(y) / least(y[n:1, ]))
}
