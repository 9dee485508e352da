# Semiparametric estimators that fit a power law to the periodogram.

# The Whittle contrast for a spectrum proportional to `shape`, with the scale profiled out.
profile_contrast <- function(ordinates, shape) log(mean(ordinates / shape)) + mean(log(shape))

# Its derivative in a parameter, given the derivative of log(shape).
profile_score <- function(ordinates, shape, log_slope) {
  ratio <- ordinates / shape
  mean(log_slope * (1 - ratio / mean(ratio)))
}

# GLP (2.24) for the shape lambda^(-2d). The contrast is convex, so the bounds are grid enough.
power_law_fit <- function(ordinates, lambda, bounds) {
  global_minimum(
    function(d) profile_contrast(ordinates, lambda^(-2 * d)),
    function(d) profile_score(ordinates, lambda^(-2 * d), -2 * log(lambda)),
    bounds
  )
}

# The next term in the mean squared error of a slope on `scores`, for exponential ordinates.
second_order <- function(scores) {
  z <- (scores - mean(scores)) / sqrt(sum((scores - mean(scores))^2))
  sum(z^4) - sum(z^3)^2 / 4
}

# The standard error from m ordinates, when neighbours have correlation `overlap`.
finite_stderr <- function(m, overlap = 0) {
  scores <- 2 * (log(seq_len(m)) - mean(log(seq_len(m))))
  correlations <- toeplitz(c(1, overlap, numeric(m - 2)))
  inflation <- drop(scores %*% correlations %*% scores) / sum(scores^2)
  sqrt(inflation * (1 + inflation * second_order(scores)) / sum(scores^2))
}

# The order-3 Zhurbenko-Kolmogorov taper: three boxcars convolved, then two zeros.
kolmogorov_taper <- function(width) {
  with_boxcar <- function(h) {
    window_sum <- function(t) sum(h[max(1, t - width + 1):min(t, length(h))])
    vapply(seq_len(length(h) + width - 1), window_sum, numeric(1))
  }
  c(with_boxcar(with_boxcar(rep(1, width))), 0, 0)
}

# Velasco (1999): every third frequency of the tapered series.
velasco_fit <- function(x, m, bounds) {
  taper <- kolmogorov_taper(length(x) %/% 3)
  used <- x[seq_along(taper)]
  lambda <- 2 * pi * seq(3, m, by = 3) / length(used)
  ordinates <- periodogram_at(taper * (used - mean(used)), lambda)
  list(
    d = power_law_fit(ordinates, lambda, bounds), stderr = sqrt(1.00354) * finite_stderr(m %/% 3),
    asymptotic_stderr = sqrt(3 * 1.00354 / (4 * m)), bandwidth = m, nobs = length(used)
  )
}

hurvich_chen_ordinates <- function(x, m) {
  size <- length(x) - 1
  taper <- (1 - exp(2i * pi * (seq_len(size) - 1 / 2) / size)) / 2
  periodogram_at(taper * diff(x), 2 * pi * seq_len(m) / size)
}

# Hurvich and Chen (2000): the memory of the tapered differences, plus one.
hurvich_chen_fit <- function(x, m, bounds) {
  ordinates <- hurvich_chen_ordinates(x, m)
  gain <- 2 * sin(pi * (seq_len(m) + 1 / 2) / (length(x) - 1))
  list(
    d = power_law_fit(ordinates * gain^(-2), gain, bounds), stderr = finite_stderr(m, 1 / 4),
    asymptotic_stderr = sqrt(1.5 / (4 * m)), bandwidth = m, nobs = length(x)
  )
}

untapered_estimate <- function(d, m, n, stderr = finite_stderr(m)) {
  list(d = d, stderr = stderr, asymptotic_stderr = 1 / (2 * sqrt(m)), bandwidth = m, nobs = n)
}

# Henry and Robinson's (1996) bandwidth, with the curvature of an AR(1) fitted to the tapered
# ordinates, in two rounds.
best_bandwidth <- function(x) {
  n <- length(x)
  j <- seq_len((n - 3) %/% 2)
  ordinates <- hurvich_chen_ordinates(x, length(j))
  lambda <- 2 * pi * (j + 1 / 2) / (n - 1)
  m <- whole_part(n^0.6)
  for (round in 1:2) {
    d <- hurvich_chen_fit(x, m, c(-1, 2))$d
    ar <- weighted.mean(cos(lambda), ordinates * sin(lambda / 2)^(2 * d - 2))
    best <- (3 * n / (4 * pi))^0.8 * abs(d / 12 - ar / (1 - ar)^2)^-0.4
    m <- floor(clamp(best, whole_part(sqrt(n)), min(whole_part(n^0.8), (n - 1) %/% 2)))
  }
  m
}

# An estimator at that bandwidth, with a standard error wider by a fifth.
at_best_bandwidth <- function(estimator, x, ...) {
  fit <- estimator(x, best_bandwidth(x), ...)
  replace(fit, "stderr", 1.2 * fit$stderr)
}

# Hurvich, Moulines and Soulier (2005): the shape lambda^(-2d) + theta, with theta >= 0.
ref_local_whittle_noise <- function(x, bandwidth, noise = TRUE) {
  m <- resolve_bandwidth(bandwidth, length(x))
  lambda <- 2 * pi * seq_len(m) / length(x)
  fit <- two_term_fit(fourier_periodogram(x, m), lambda, rep(1, m), c(0.01, 0.99))
  list(d = fit$d, bandwidth = m)
}

ref_local_whittle <- function(x, bandwidth = 0.65, bounds = c(-0.5, 1), taper = NULL,
                              periodogram = "direct") {
  if (bandwidth == "auto") {
    return(at_best_bandwidth(ref_local_whittle, x, bounds, taper))
  }
  n <- length(x)
  m <- resolve_bandwidth(bandwidth, n)
  if (!is.null(taper)) {
    fit <- select_option(taper, "velasco" = velasco_fit, "hurvich-chen" = hurvich_chen_fit)
    return(fit(x, m, bounds))
  }
  ordinates <- fourier_periodogram(x, m, periodogram)
  untapered_estimate(power_law_fit(ordinates, 2 * pi * seq_len(m) / n, bounds), m, n)
}

# The shape lambda^(-2d) + theta `shifts`, with theta >= 0.
# theta is profiled out; the slope of the profile is the partial derivative in d.
two_term_fit <- function(ordinates, lambda, shifts, bounds) {
  best_theta <- function(d) {
    if (d == 1) {
      return(0) # the two terms have one shape, so theta is not identified
    }
    memory <- lambda^(-2 * d)
    shape <- function(theta) memory + theta * shifts
    # From shifts that are negligible at every frequency to shifts that swamp every one.
    span <- log(range(memory / shifts) * c(1e-2, 1e5))
    global_minimum(
      function(theta) profile_contrast(ordinates, shape(theta)),
      function(theta) profile_score(ordinates, shape(theta), shifts / shape(theta)),
      c(0, exp(grid_over(span, 0.75)))
    )
  }
  best_shape <- function(d) lambda^(-2 * d) + best_theta(d) * shifts
  score <- function(d) {
    shape <- best_shape(d)
    profile_score(ordinates, shape, -2 * log(lambda) * lambda^(-2 * d) / shape)
  }
  objective <- function(d) profile_contrast(ordinates, best_shape(d))
  d <- global_minimum(objective, score, grid_over(bounds, 0.01))
  # The information about d is what a regression on the other two scores leaves of its own.
  of_d <- -2 * log(lambda) * lambda^(-2 * d) / best_shape(d)
  left <- residuals(lm(of_d ~ I(shifts / best_shape(d))))
  list(d = d, stderr = 1 / sqrt(sum(left^2)), theta = best_theta(d))
}

# Hou and Perron (2014): level shifts add lambda^(-2) / n.
ref_robust_whittle <- function(x, bandwidth = 0.7, bounds = c(-0.5, 1)) {
  n <- length(x)
  m <- resolve_bandwidth(bandwidth, n)
  lambda <- 2 * pi * seq_len(m) / n
  fit <- two_term_fit(fourier_periodogram(x, m), lambda, lambda^(-2) / n, bounds)
  c(untapered_estimate(fit$d, m, n, fit$stderr), fit["theta"])
}
