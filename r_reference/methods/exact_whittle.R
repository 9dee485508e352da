# The exact local Whittle estimators, which difference the series before the periodogram.

# A function that convolves a series of length n with fixed `weights`, circularly.
convolver <- function(weights, n) {
  size <- length(weights)
  transfer <- fft(weights)
  function(x) fft(transfer * fft(c(x, numeric(size - n))), inverse = TRUE) / size
}

# A function that gives a series' Fourier sums at frequencies 1 to m, up to a fixed phase each.
# fft() is quadratic when n is prime; 2jt = j^2 + t^2 - (j - t)^2 makes the sum a convolution,
# which can be padded to a fast length (Bluestein).
low_frequency_transform <- function(n, m) {
  chirp <- function(k) exp(1i * pi * (k^2 %% (2 * n)) / n)
  gap <- numeric(nextn(n + m) - n - m)
  convolve_chirp <- convolver(c(chirp(0:m), gap, chirp((n - 1):1)), n)
  unwind <- Conj(chirp(0:(n - 1)))
  function(x) convolve_chirp(x * unwind)[1 + seq_len(m)]
}

# Shimotsu's R_F(d), section 4, up to a constant, and its derivative.
# `level` and `level_slope` give the level to subtract and its derivative, from x and d.
exact_contrast <- function(x, m, level, level_slope = function(x, d) 0) {
  n <- length(x)
  transform <- low_frequency_transform(n, m)
  mean_log <- mean(log(2 * pi * seq_len(m) / n))
  # The derivative of (1 - L)^d is log(1 - L) (1 - L)^d, and log(1 - L) = -sum of L^k / k.
  log_filter <- convolver(c(0, -1 / seq_len(n - 1), numeric(nextn(2 * n) - n)), n)

  objective <- function(d) {
    log(mean(Mod(transform(difference_about(x, d, level(x, d))))^2)) - 2 * d * mean_log
  }
  score <- function(d) {
    u <- difference_about(x, d, level(x, d))
    slope <- Re(log_filter(u))[1:n] - level_slope(x, d) * cumsum(difference_weights(d, n))
    sums <- transform(u)
    2 * sum(Re(Conj(sums) * transform(slope))) / sum(Mod(sums)^2) - 2 * mean_log
  }
  list(objective = objective, score = score)
}

# Shimotsu and Phillips (2005). The contrast can have several minima; this is the least.
ref_exact_local_whittle <- function(x, bandwidth = 0.65, bounds = c(-0.5, 2), mean = "mean") {
  if (bandwidth == "auto") {
    return(at_best_bandwidth(ref_exact_local_whittle, x, bounds, mean))
  }
  m <- resolve_bandwidth(bandwidth, length(x))
  series <- select_option(mean, mean = remove_trend(x, "c"), first = x[-1] - x[1], none = x)
  contrast <- exact_contrast(series, m, level = function(x, d) 0)
  d <- global_minimum(contrast$objective, contrast$score, grid_over(bounds, 0.025))
  untapered_estimate(d, m, length(x))
}

# Shimotsu (5), carried to convergence: the minimum of R_F downhill from a tapered estimate.
ref_two_step_whittle <- function(x, bandwidth = 0.65, trend = "c") {
  if (bandwidth == "auto") {
    return(at_best_bandwidth(ref_two_step_whittle, x, trend))
  }
  stopifnot(trend %in% c("c", "ct"))
  bounds <- c(-0.5, 2)
  m <- resolve_bandwidth(bandwidth, length(x))
  series <- remove_trend(x, trend)
  start <- hurvich_chen_fit(series, m, bounds)$d
  contrast <- exact_contrast(series, m, weighted_level, weighted_level_slope)
  d <- downhill_minimum(contrast$score, start, bounds)
  about_mean <- exact_contrast(series, m, level = function(x, d) 0)
  level_matters <- d > 1 / 2 && d < 3 / 4
  level_effect <- if (level_matters) d - downhill_minimum(about_mean$score, d, bounds) else 0
  stderr <- sqrt(finite_stderr(m)^2 + level_effect^2)
  c(untapered_estimate(d, m, length(x), stderr), list(first_stage = start))
}
