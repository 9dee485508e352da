# The tests for a unit root.

# Regress x_t - x_(t-1) on x_(t-1), the trend and `lags` earlier differences, for t from `first`.
# The slope on x_(t-1) is rho - 1.
dickey_fuller_regression <- function(x, lags, trend, first = lags + 2, extra = NULL) {
  if (trend != "n") x <- x - mean(x) # the intercept absorbs it, and the columns stay apart
  times <- first:length(x)
  change <- c(NA, diff(x))
  earlier <- matrix(change[outer(times, seq_len(lags), "-")], nrow = length(times))
  design <- cbind(x[times - 1], trend_columns(length(times), trend), extra[times, ], earlier)
  fit <- lm.fit(design, change[times], tol = 1e-12)
  stopifnot(fit$rank == ncol(design))
  variance <- sum(fit$residuals^2) / fit$df.residual
  list(
    slope = fit$coefficients[[1]], stderr = sqrt(variance * chol2inv(qr.R(fit$qr))[1, 1]),
    variance = variance, residuals = fit$residuals, rows = length(times),
    lagged = tail(fit$coefficients, lags)
  )
}

# Every candidate is fitted to the rows that the longest can use.
best_adf_lags <- function(x, criterion, max_lags, trend) {
  information <- function(lags) {
    fit <- dickey_fuller_regression(x, lags, trend, first = max_lags + 2)
    penalty <- select_option(criterion, aic = 2, bic = log(fit$rows))
    fit$rows * log(mean(fit$residuals^2)) + penalty * lags
  }
  which.min(vapply(0:max_lags, information, numeric(1))) - 1
}

ref_adf_test <- function(x, lags = "aic", max_lags = NULL, trend = "c") {
  room <- length(x) %/% 2 - ncol(trend_columns(length(x), trend)) - 1
  choice <- chosen_lags(x, lags, max_lags, trend, room)
  fit <- dickey_fuller_regression(x, choice$lags, trend)
  c(list(statistic = fit$slope / fit$stderr, nobs = fit$rows), choice)
}

# Z_t and Z_rho in the form of Hamilton's Time Series Analysis, with T regression rows.
ref_pp_test <- function(x, lags = "short", trend = "c", statistic = "t") {
  fit <- dickey_fuller_regression(x, 0, trend)
  lags <- resolve_lags(lags, fit$residuals)
  short_run <- autocovariances(fit$residuals, 0)
  long_run <- long_run_variance(fit$residuals, lags)
  excess <- (long_run - short_run) / 2
  leverage <- fit$rows * fit$stderr / sqrt(fit$variance)
  value <- select_option(statistic,
    t = (sqrt(short_run) * fit$slope / fit$stderr - excess * leverage) / sqrt(long_run),
    alpha = fit$rows * fit$slope - excess * leverage^2
  )
  list(statistic = value, nobs = fit$rows, lags = lags)
}

# A count of lags as it is, or the criterion's choice with the end of its search.
chosen_lags <- function(x, lags, max_lags, trend, room) {
  if (is.numeric(lags)) {
    return(list(lags = lags))
  }
  if (is.null(max_lags)) max_lags <- min(ceiling(12 * (length(x) / 100)^(1 / 4)), room)
  list(lags = best_adf_lags(x, lags, max_lags, trend), max_lags = max_lags)
}

# The series less its trend, fitted as if the autoregressive root were known.
gls_detrended <- function(x, trend, root) {
  quasi <- function(v) c(v[1], v[-1] - root * v[-length(v)])
  terms <- trend_columns(length(x), trend)
  fit <- lm.fit(apply(terms, 2, quasi), quasi(x))
  list(values = drop(x - terms %*% fit$coefficients), squares = sum(fit$residuals^2))
}

# Elliott, Rothenberg and Stock (1996), with lags chosen as Perron and Qu (2007) advise.
ref_dfgls_test <- function(x, lags = "aic", max_lags = NULL, trend = "c", statistic = "t") {
  n <- length(x)
  x <- remove_trend(x, trend)
  choice <- chosen_lags(x, lags, max_lags, "n", n %/% 2 - nchar(trend) - 2)
  root <- 1 - select_option(trend, c = 7, ct = 13.5) / n
  near <- gls_detrended(x, trend, root)
  if (statistic == "t") {
    fit <- dickey_fuller_regression(near$values, choice$lags, "n")
    return(c(list(statistic = fit$slope / fit$stderr, nobs = fit$rows), choice))
  }
  fit <- dickey_fuller_regression(x, choice$lags, trend)
  long_run <- fit$variance / (1 - sum(fit$lagged))^2
  value <- (near$squares - root * gls_detrended(x, trend, 1)$squares) / long_run
  c(list(statistic = value, nobs = n), choice)
}

zivot_andrews_dates <- function(n, trim, lags) {
  dates <- trimmed_dates(n, trim, ceiling)[-1]
  dates[dates > lags + 1]
}

# Zivot and Andrews (1992), with one regression for each date.
ref_zivot_andrews_test <- function(x, lags = "aic", max_lags = NULL, shift = "level", trim = 0.15) {
  n <- length(x)
  x <- remove_trend(x, "ct")
  choice <- chosen_lags(x, lags, max_lags, "ct", n %/% 3 - 3)
  at <- function(k) {
    after <- cbind(level = seq_len(n) > k, trend = pmax(seq_len(n) - k, 0))
    terms <- if (shift == "both") after else after[, shift, drop = FALSE]
    fit <- dickey_fuller_regression(x, choice$lags, "ct", extra = terms)
    fit$slope / fit$stderr
  }
  dates <- zivot_andrews_dates(n, trim, choice$lags + (shift != "level"))
  values <- vapply(dates, at, numeric(1))
  list(
    statistic = min(values), break_after = dates[which.min(values)], lags = choice$lags,
    nobs = n - 1 - choice$lags
  )
}
