# Tests for one break in the mean, or in d, by direct sums at each date.
# A date is the number of values before the break.

trimmed_dates <- function(n, trim, round_last = floor) {
  floor(round(trim * n, 9)):round_last(round((1 - trim) * n, 9))
}

# The squared partial sums of a segment about its own mean.
wandering <- function(segment) sum(cumsum(segment - mean(segment))^2)

# G p(d) of Robinson (2005): the mean has variance G p(d) n^(2d - 1).
mac_variance <- function(e, d, m) {
  lambda <- 2 * pi * seq_len(m) / length(e)
  factor <- if (d == 0) 2 * pi else 2 * gamma(1 - 2 * d) * sin(pi * d) / (d * (1 + 2 * d))
  factor * mean(lambda^(2 * d) * fourier_periodogram(e, m))
}

# Bartlett weights over a tenth of the series, as a matrix.
fixed_b_weights <- function(n) toeplitz(pmax(1 - (0:(n - 1)) / (0.1 * n + 1), 0))

ref_mean_break_test <- function(x, statistic = "wald", d = NULL, trim = 0.15) {
  n <- length(x)
  if (statistic == "wilcoxon") x <- rank(x)
  x <- x - mean(x)
  if (is.null(d)) d <- ref_local_whittle(x, 0.65, c(-0.25, 0.49))$d
  dates <- trimmed_dates(n, trim)
  change <- vapply(dates, function(k) mean(x[1:k]) - mean(x[-(1:k)]), numeric(1))
  spread <- function() vapply(dates, function(k) wandering(x[1:k]) + wandering(x[-(1:k)]), 0)
  wald <- function() {
    residuals <- vapply(dates, function(k) x - ave(x, seq_len(n) > k), numeric(n))
    variances <- colSums(residuals * (fixed_b_weights(n) %*% residuals)) / n
    dates * (n - dates) * change^2 / (n * variances)
  }
  sums <- abs(cumsum(x))[dates]
  values <- select_option(statistic,
    wald = wald(),
    cusum = sums / sqrt(mac_variance(x, d, min(floor(1 + n^0.8), n %/% 2)) * n^(1 + 2 * d)),
    "self-normalised" = n^(3 / 2) * abs(change) / sqrt(spread()),
    wilcoxon = sqrt(n) * sums / sqrt(spread())
  )
  list(statistic = max(values), d = d, break_after = dates[which.max(values)], nobs = n)
}

# Whittle's estimate for ARFIMA(0, d, 0) from m frequencies; of the steps, if it reaches 1/2.
persistence_d <- function(x, m) {
  fit <- function(y, bounds) {
    power_law_fit(fourier_periodogram(y, m), sin(pi * seq_len(m) / length(y)), bounds)
  }
  d <- fit(x, c(-0.49, 0.5))
  if (d < 0.5) d else 1 + fit(diff(x), c(-0.5, 0.49))
}

# Sibbertsen and Kruse's least K over the dates.
least_cusum_of_squares <- function(y, dates) {
  min(vapply(dates, function(k) mean((y[1:k] - mean(y[1:k]))^2) / sum(diff(y[1:k])^2), 0))
}

harmonic_past <- function(e) {
  c(0, vapply(seq_along(e)[-1], function(t) sum(e[(t - 1):1] / seq_len(t - 1)), numeric(1)))
}

# The residuals of (1 - L)^d x on the same difference of the deterministic terms.
differenced_residuals <- function(x, d, trend) {
  if (trend == "n") {
    return(difference_about(x, d, 0))
  }
  terms <- apply(trend_columns(length(x), trend), 2, difference_about, d = d, level = 0)
  lm.fit(terms, difference_about(x, d, x[1]))$residuals
}

largest_squared_t <- function(e, dates) {
  z <- harmonic_past(e)
  at <- function(k) {
    slope <- sum(z[2:k] * e[2:k]) / sum(z[2:k]^2)
    slope^2 * sum(z[2:k]^2) / (sum((e[2:k] - slope * z[2:k])^2) / (k - 2))
  }
  max(vapply(dates, at, numeric(1)))
}

# The date, and d on each side to the nearest 0.1, that leave the least sum of squares.
two_regimes <- function(x, dates) {
  trials <- (-4:16) / 10
  by_d <- vapply(trials, function(d) {
    e <- difference_about(x, d, x[1])
    level <- cumsum(difference_weights(d, length(x)))
    left <- function(t) sum(e[t]^2) - sum(e[t] * level[t])^2 / (sum(level[t]^2) + 1e-30)
    vapply(dates, function(k) c(left(1:k), left(-(1:k))), numeric(2))
  }, matrix(0, 2, length(dates)))
  best <- which.min(colSums(apply(by_d, 1:2, min)))
  sides <- trials[apply(by_d[, best, ], 1, which.min)]
  list(break_after = dates[best], d_before = sides[1], d_after = sides[2])
}

ref_persistence_break_test <- function(x, d = NULL, trim = 0.2, statistic = "cusum") {
  n <- length(x)
  x <- x - mean(x)
  dates <- trimmed_dates(n, trim, ceiling)
  m <- select_option(statistic, cusum = whole_part(n^0.65), regression = (n - 2) %/% 2)
  if (is.null(d)) d <- persistence_d(x, m)
  if (statistic == "cusum") {
    y <- if (d < 0.5) cumsum(x) else x
    value <- least_cusum_of_squares(y, dates) / least_cusum_of_squares(rev(y), dates)
  } else {
    e <- differenced_residuals(x, d, "c")
    value <- max(largest_squared_t(e, dates), largest_squared_t(rev(e), dates))
  }
  c(list(statistic = value, d = d, nobs = n), two_regimes(x, dates))
}

# The test of d = d0: Robinson's with no lags, else that of Demetrescu, Kuzin and Hassler.
ref_fractional_test <- function(x, d = 0, lags = "short", trend = "c", alternative = "two-sided") {
  e <- differenced_residuals(x, d, trend)
  z <- harmonic_past(e)
  lags <- resolve_lags(lags, e)
  times <- if (lags == 0) seq_along(e) else (lags + 2):length(e)
  if (lags == 0) {
    value <- sqrt(length(e) * 6 / pi^2) * sum(e * z) / sum(e^2)
  } else {
    design <- cbind(z[times], matrix(e[outer(times, seq_len(lags), "-")], length(times)))
    fit <- lm.fit(design, e[times], tol = 1e-12)
    influence <- design %*% chol2inv(qr.R(fit$qr))[, 1]
    value <- fit$coefficients[[1]] / sqrt(sum((influence * fit$residuals)^2))
  }
  pvalue <- tail_pvalue(pnorm(value), pnorm(value, lower.tail = FALSE), alternative)
  list(statistic = value, pvalue = pvalue, lags = lags, nobs = length(times))
}
