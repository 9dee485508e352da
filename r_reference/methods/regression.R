# Regression and forecasts with ARFIMA noise, by dense covariance matrices.

# The series with gaps made in it, and its regressors out to the horizon.
regression_problem <- function(x, trend, wave, gaps = FALSE, horizon = 0) {
  n <- length(x)
  time <- seq_len(n + horizon)
  terms <- cbind(1, time)[, seq_len(select_option(trend, n = 0, c = 1, ct = 2)), drop = FALSE]
  if (gaps) x[(seq_len(n) - 1) %% 17 == 5 & seq_len(n) < n] <- NA
  list(y = x, design = cbind(terms, if (wave) sin((time - 1)^1.3)))
}

noise_autocovariances <- function(count, d) {
  k <- seq_len(count - 1)
  gamma(1 - 2 * d) / gamma(1 - d)^2 * cumprod(c(1, (k - 1 + d) / (k - d)))
}

# From d = 1/2 the series is the running sum of such noise. Its start does not matter to any
# coefficient but the constant, or to a forecast, since the constant is estimated.
noise_covariance <- function(n, d, ar = 0) {
  reach <- if (ar == 0) 0 else ceiling(log(1e-12) / log(abs(ar)))
  fractional <- noise_autocovariances(n + reach, d - (d >= 1 / 2))
  lags <- abs(outer(0:(n - 1), -reach:reach, "+"))
  covariance <- toeplitz(drop(matrix(fractional[lags + 1], n) %*% ar^abs(-reach:reach)) / (1 - ar^2))
  if (d < 1 / 2) covariance else apply(apply(covariance, 2, cumsum), 1, cumsum)
}

dense_gls <- function(y, design, covariance) {
  seen <- which(!is.na(y))
  root <- chol(covariance[seen, seen])
  whiten <- function(v) backsolve(root, v, transpose = TRUE)
  terms <- whiten(design[seen, , drop = FALSE])
  fit <- lm.fit(terms, whiten(y[seen]), tol = 1e-13)
  squares <- sum(fit$residuals^2)
  log_root <- sum(log(diag(root)))
  list(
    coefficients = fit$coefficients, residuals = fit$residuals, squares = squares,
    inverse = chol2inv(qr.R(fit$qr)), freedom = fit$df.residual, log_root = log_root,
    restricted = -log_root - sum(log(abs(diag(qr.R(fit$qr))))) - fit$df.residual / 2 * log(squares),
    seen = seen, whiten = whiten, terms = terms
  )
}

gls_stderrs <- function(fit) sqrt(diag(fit$inverse) * fit$squares / fit$freedom)

ref_regress_gls <- function(x, d, gaps, order, trend, wave) {
  stopifnot(order == 0)
  problem <- regression_problem(x, trend, wave, gaps)
  fit <- dense_gls(problem$y, problem$design, noise_covariance(length(x), d))
  estimable <- if (d < 1 / 2) TRUE else -1
  list(coefficients = fit$coefficients[estimable], stderrs = gls_stderrs(fit)[estimable])
}

# The slope's interval, averaged over a grid of d by prior times exact restricted likelihood.
ref_regress_averaged <- function(x, order, trend) {
  stopifnot(order == 0, trend == "ct")
  design <- regression_problem(x, trend, FALSE)$design
  d <- c(seq(-0.48, 0.48, 0.02), seq(0.51, 0.79, 0.02))
  edges <- c(-0.49, -0.21, 0, 0.28, 0.5, 1.1)
  prior <- (c(0.112, 0.168, 0.128, 0.192, 0.32) / diff(edges))[findInterval(d, edges)]
  fits <- lapply(d, function(d) dense_gls(x, design, noise_covariance(length(x), d)))
  part <- function(f) vapply(fits, f, numeric(1))
  logs <- part(function(fit) fit$restricted)
  weights <- prior * exp(logs - max(logs)) / sum(prior * exp(logs - max(logs)))
  slopes <- part(function(fit) fit$coefficients[2])
  scales <- part(function(fit) gls_stderrs(fit)[2])
  limit <- function(p) {
    below <- function(v) sum(weights * pt((v - slopes) / scales, length(x) - 2)) - p
    root_between(below, min(slopes - 9 * scales), max(slopes + 9 * scales))
  }
  width <- limit(0.975) - limit(0.025)
  list(d = sum(weights * d), slope_stderr = width / (2 * qt(0.975, length(x) - 2)))
}

# Robinson (2005). Beside a regressor, the periodogram is used past the bandwidth.
ref_regress_mac <- function(x, method, trend = "c", wave = FALSE, d = NULL) {
  n <- length(x)
  m <- whole_part(n^0.65)
  design <- regression_problem(x, trend, wave)$design
  fit <- lm.fit(design, x)
  if (is.null(d)) d <- ref_local_whittle(fit$residuals, m, c(-0.49, 0.49))$d
  influences <- design %*% chol2inv(qr.R(fit$qr))
  fast <- mvfft(influences) * (wave & pmin(0:(n - 1), n:1) > m)
  slow <- influences - Re(mvfft(fast, inverse = TRUE)) / n
  lag <- 0:(n - 1)
  fgn <- toeplitz(((lag + 1)^(2 * d + 1) + abs(lag - 1)^(2 * d + 1)) / 2 - lag^(2 * d + 1))
  variances <- mac_variance(fit$residuals, d, m) * colSums(slow * (fgn %*% slow)) +
    colSums(Mod(fast * fft(fit$residuals))^2) / n^2
  list(d = d, coefficients = fit$coefficients, stderrs = sqrt(variances))
}

pkg_sandwich_newey_west <- function(x, trend, wave, method) {
  design <- regression_problem(x, trend, wave)$design
  fit <- lm(x ~ design - 1)
  lags <- floor(4 * (length(x) / 100)^(2 / 9))
  robust <- sandwich::NeweyWest(fit, lag = lags, prewhite = FALSE, adjust = FALSE)
  list(
    ordinary_coefficients = coef(fit), ordinary_stderrs = sqrt(diag(vcov(fit))),
    newey_west_stderrs = sqrt(diag(robust))
  )
}

# Goldberger's (1962) best linear unbiased predictor.
ref_forecast <- function(x, horizon, order, d, trend, wave, gaps = FALSE) {
  stopifnot(order == 0)
  problem <- regression_problem(x, trend, wave, gaps, horizon)
  covariance <- noise_covariance(length(x) + horizon, d)
  fit <- dense_gls(problem$y, problem$design, covariance)
  ahead <- length(x) + seq_len(horizon)
  shared <- fit$whiten(covariance[fit$seen, ahead])
  future <- problem$design[ahead, , drop = FALSE]
  u <- future - crossprod(shared, fit$terms)
  variances <- diag(covariance)[ahead] - colSums(shared^2) + rowSums(u %*% fit$inverse * u)
  list(
    mean = future %*% fit$coefficients + crossprod(shared, fit$residuals),
    stderr = sqrt(variances * fit$squares / fit$freedom)
  )
}

# A whole d, where R's own Kalman filter applies, gaps and all.
pkg_stats_arima <- function(x, horizon, order, d, trend, wave, gaps) {
  stopifnot(order == 0)
  problem <- regression_problem(x, trend, wave, gaps, horizon)
  terms <- problem$design[, -1, drop = FALSE]
  fit <- stats::arima(problem$y, c(0, d, 0),
    xreg = terms[seq_along(x), ], method = "ML", kappa = 1e9, optim.control = list(reltol = 1e-15)
  )
  intercept <- if (d == 0) 1
  regression <- cbind(intercept, terms[-seq_along(x), ]) %*% coef(fit)
  list(mean = regression + stats::KalmanForecast(horizon, fit$model)$pred)
}

# Exact maximum likelihood with a wave for a regressor, and at most one AR term.
ref_arfima_mle_regression <- function(x, trend, exog, order = c(0, 0)) {
  stopifnot(order[1] <= 1, order[2] == 0)
  n <- length(x)
  design <- regression_problem(x, trend, TRUE)$design
  fit_at <- function(p) dense_gls(x, design, noise_covariance(n, p[1], c(p, 0)[2]))
  loglik <- function(fit) -n / 2 * (log(2 * pi * fit$squares / n) + 1) - fit$log_root
  objective <- function(p) -loglik(fit_at(p)) / n
  limit <- c(0.499, 0.98)[seq_len(1 + order[1])]
  starts <- if (order[1]) list(c(0.2, 0), c(-0.3, 0.8)) else list(0)
  best <- polish_minimum(objective, local_minima(objective, starts, limit)[[1]], limit)
  fit <- fit_at(best)
  list(
    d = best[1], ar = best[-1], sigma2 = fit$squares / n, loglik = loglik(fit),
    coefficients = fit$coefficients, stderrs = sqrt(diag(fit$inverse) * fit$squares / n)
  )
}
