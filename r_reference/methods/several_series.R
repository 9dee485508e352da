# Memory and cointegration in several series. x has time down the rows and a column for each series.

by_column <- function(x, f, ...) unname(apply(x, 2, f, ...))

two_step_memory <- function(x, m, trend) {
  by_column(x, function(column) ref_two_step_whittle(column, m, trend)$d)
}

local_whittle_memory <- function(x, m, bounds) {
  by_column(x, function(column) ref_local_whittle(column, m, bounds)$d)
}

# The Fourier transforms w_j, a row for each frequency, up to a phase that the columns share.
fourier_transforms <- function(x, m) {
  n <- nrow(x)
  lambda <- 2 * pi * seq_len(m) / n
  sums <- by_column(x, function(column) fourier_sum(remove_trend(column, "c"), lambda))
  matrix(sums, nrow = m) / sqrt(2 * pi * n)
}

# The real part of the cross-periodogram matrix, averaged over frequencies.
averaged_periodogram <- function(v, w = v) Re(t(v) %*% Conj(w)) / nrow(v)

# Shimotsu's (2007) G(d), his contrast, and its gradient.
joint_contrast <- function(x, m) {
  w <- fourier_transforms(x, m)
  lambda <- 2 * pi * seq_len(m) / nrow(x)
  # A unit of memory changes both the gain and the phase at each frequency.
  log_transfer <- complex(real = log(lambda), imaginary = -(pi - lambda) / 2)
  whitened <- function(d) w * exp(outer(log_transfer, d))
  g <- function(d) averaged_periodogram(whitened(d))
  objective <- function(d) determinant(g(d))$modulus[[1]] - 2 * sum(d) * mean(log(lambda))
  score <- function(d) {
    v <- whitened(d)
    2 * rowSums(solve(g(d)) * averaged_periodogram(log_transfer * v, v)) - 2 * mean(log(lambda))
  }
  list(g = g, objective = objective, score = score)
}

# The G of Nielsen and Shimotsu (2007): each column is differenced by its d, about Shimotsu's level.
differenced_periodogram <- function(x, d, m) {
  difference <- function(a) ref_frac_diff(x[, a] - weighted_level(x[, a], d[a]), d[a])$values
  averaged_periodogram(fourier_transforms(sapply(seq_along(d), difference), m))
}

# Robinson (1994): the first column on the others, at the first m frequencies.
narrow_band_coefficients <- function(x, m) {
  moments <- averaged_periodogram(fourier_transforms(x, m))
  solve(moments[-1, -1, drop = FALSE], moments[-1, 1])
}

# Shimotsu (2007). His theory needs stationarity, so whole differences are taken first.
ref_joint_whittle <- function(x, bandwidth = 0.65) {
  q <- ncol(x)
  m <- resolve_bandwidth(bandwidth, nrow(x))
  k <- pmax(ceiling(two_step_memory(x, m, "c") - 0.6), 0)
  stationary <- sapply(seq_len(q), function(a) {
    column <- as.numeric(x[, a])
    if (k[a] > 0) column <- diff(column, differences = k[a])
    # Neither result depends on the units, and G is better conditioned without them.
    tail(column, nrow(x) - max(k)) / sd(column)
  })
  contrast <- joint_contrast(stationary, m)
  start <- local_whittle_memory(stationary, m, c(-1, 1))
  fit <- nlminb(start, contrast$objective, contrast$score, lower = -1, upper = 1)
  d <- polish_minimum(contrast$objective, fit$par, rep(1, q))
  stopifnot(max(abs(d - clamp(d - contrast$score(d), -1, 1))) < 1e-7)
  products <- contrast$g(d) * solve(contrast$g(d))
  omega <- 2 * (products + diag(q) + pi^2 / 4 * (products - diag(q)))
  list(d = d + k, covariance = c(solve(omega)) / m)
}

# Robinson and Yajima (2002). The term in 1 / log(n) keeps the variance regular under cointegration.
equal_memory_statistic <- function(d, g, m1, n) {
  size <- length(d) - 1
  contrasts <- cbind(diag(size), -1)
  gaps <- contrasts %*% d
  variance <- contrasts %*% cov2cor(g)^2 %*% t(contrasts) / 4 + diag(size) / log(n)
  m1 * sum(gaps * solve(variance, gaps))
}

ref_equal_memory_test <- function(x, bandwidth = 0.65, coherence_bandwidth = 0.55,
                                  estimator = "two_step", trend = "c") {
  n <- nrow(x)
  m1 <- resolve_bandwidth(bandwidth, n)
  m <- resolve_bandwidth(coherence_bandwidth, n)
  x <- by_column(x, remove_trend, trend)
  d <- select_option(estimator,
    two_step = two_step_memory(x, m1, trend),
    local_whittle = local_whittle_memory(x, m1, c(-0.5, 1))
  )
  g <- select_option(estimator,
    two_step = differenced_periodogram(x, d, m),
    local_whittle = joint_contrast(x, m)$g(d)
  )
  statistic <- equal_memory_statistic(d, g, m1, n)
  pvalue <- pchisq(statistic, ncol(x) - 1, lower.tail = FALSE)
  list(statistic = statistic, pvalue = pvalue, estimates = d)
}

# Nielsen and Shimotsu (2007). One common trend must remain, so the rank is below q.
ref_cointegration_rank <- function(x, d = NULL, bandwidth = 0.55, memory_bandwidth = 0.65,
                                   threshold = NULL, trend = "c") {
  q <- ncol(x)
  m <- resolve_bandwidth(bandwidth, nrow(x))
  x <- by_column(x, remove_trend, trend)
  if (is.null(d)) d <- mean(two_step_memory(x, memory_bandwidth, trend))
  if (is.null(threshold)) threshold <- m^-0.3
  correlations <- cov2cor(differenced_periodogram(x, rep(d, q), m))
  eigenvalues <- eigen(correlations, symmetric = TRUE)$values
  list(rank = min(sum(eigenvalues < threshold), q - 1), eigenvalues = eigenvalues, d = d)
}

# Under cointegration the narrow-band residuals have less memory than any of the series.
# The gap is standardised at two bandwidths, and the larger is the statistic.
ref_cointegration_test <- function(x, bandwidth = 0.65, narrow_bandwidth = 12,
                                   regression_bandwidth = 0.4, trend = "c") {
  m <- resolve_bandwidth(bandwidth, nrow(x))
  narrow_m <- min(resolve_bandwidth(narrow_bandwidth, nrow(x)), m)
  x <- by_column(x, remove_trend, trend)
  coefficients <- narrow_band_coefficients(x, resolve_bandwidth(regression_bandwidth, nrow(x)))
  memory_gap <- function(m) {
    d_series <- min(two_step_memory(x, m, trend))
    d_residuals <- two_step_memory(x %*% c(1, -coefficients), m, trend)
    z <- sqrt(2 * sum(centred_logs(m)^2)) * (d_series - d_residuals)
    list(z = z, d_series = d_series, d_residuals = d_residuals)
  }
  wide <- memory_gap(m)
  narrow <- memory_gap(narrow_m)
  statistic <- max(wide$z, narrow$z)
  # 1 - Phi^2, factored so that nothing cancels far in the tail.
  pvalue <- pnorm(-statistic) * (1 + pnorm(statistic))
  list(
    statistic = statistic, pvalue = pvalue, coefficients = coefficients,
    d_series = wide$d_series, d_residuals = wide$d_residuals,
    narrow_d_series = narrow$d_series, narrow_d_residuals = narrow$d_residuals
  )
}
