# Estimators from a slope over time scales.

# Peng et al. (1994), with blocks cut from the start.
ref_dfa <- function(x, scales = NULL, order = 1) {
  n <- length(x)
  if (is.null(scales)) {
    exact <- 4 * (order + 1) * 2^((0:60) / 2)
    scales <- round(exact[exact <= n / 4 * (1 + 1e-12)])
  }
  profile <- cumsum(x - mean(x))
  at <- function(s) {
    blocks <- matrix(profile[seq_len(n - n %% s)], nrow = s)
    sqrt(mean(lm.fit(cbind(1, poly(seq_len(s), order)), blocks)$residuals^2))
  }
  fluctuations <- vapply(scales, at, numeric(1))
  slope <- coef(lm(log(fluctuations) ~ log(scales)))[[2]]
  list(d = slope - 1 / 2, fluctuations = fluctuations, scales = scales)
}

# The coefficients of each level that use no value from beyond either end of the series.
# The transform needs a power of 2, so the series is padded twice, and what changes is dropped.
inner_wavelet_coefficients <- function(x, wavelet) {
  depth <- ceiling(log2(length(x))) + 1
  padded <- function(fill) {
    waveslim::dwt(c(x, fill * sqrt(seq_len(2^depth - length(x)))), wavelet, depth - 1)
  }
  one <- padded(0)
  other <- padded(1e6 * max(abs(x)))
  lapply(seq_len(depth - 1), function(j) one[[j]][one[[j]] == other[[j]]])
}

# Abry and Veitch (1998).
ref_wavelet_memory <- function(x, levels = NULL, wavelet = "d4") {
  details <- inner_wavelet_coefficients(x - mean(x), wavelet)
  if (is.null(levels)) {
    levels <- c(max(round(0.3 * log2(length(x)) - 0.7), 1), sum(lengths(details) >= 4))
  }
  j <- levels[1]:levels[2]
  halves <- lengths(details)[j] / 2
  squares <- vapply(details[j], function(w) mean(w^2), numeric(1))
  logs <- log2(squares) - (digamma(halves) - log(halves)) / log(2)
  fit <- lm(logs ~ j, weights = log(2)^2 / trigamma(halves))
  list(
    d = coef(fit)[[2]] / 2, asymptotic_stderr = sqrt(chol2inv(qr.R(fit$qr))[2, 2]) / 2,
    fluctuations = sqrt(squares), levels = levels
  )
}
