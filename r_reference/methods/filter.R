# The fractional difference, and the level that Shimotsu (2006) removes before taking it.

# The first n coefficients of (1 - L)^d.
difference_weights <- function(d, n) {
  k <- seq_len(n - 1)
  cumprod(c(1, (k - 1 - d) / k))
}

# Shimotsu (6), by direct sums: values before the sample count as zero.
ref_frac_diff <- function(x, d, demean = FALSE, start = "zero") {
  if (demean) x <- x - mean(x)
  x <- x - select_option(start, zero = 0, first = x[1])
  weights <- difference_weights(d, length(x))
  list(values = vapply(seq_along(x), function(t) sum(weights[1:t] * x[t:1]), numeric(1)))
}

# (1 - L)^d (x - level), fast. diffseries() filters x less its mean; the rest is a constant.
difference_about <- function(x, d, level) {
  fracdiff::diffseries(x, d) + (mean(x) - level) * cumsum(difference_weights(d, length(x)))
}

# Shimotsu's w(d), section 5: 1 up to d = 1/2, then a cosine, then 0 from d = 3/4.
mean_weight <- function(d) (1 + cos(4 * pi * clamp(d, 1 / 2, 3 / 4))) / 2

# His mu(d), between the sample mean and the first value.
weighted_level <- function(x, d) mean_weight(d) * mean(x) + (1 - mean_weight(d)) * x[1]

# The derivative of mu(d) in d.
weighted_level_slope <- function(x, d) {
  if (d <= 1 / 2 || d >= 3 / 4) 0 else -2 * pi * sin(4 * pi * d) * (mean(x) - x[1])
}
