# Limit distributions of Shimotsu's (2006) differencing tests, Lemmas 5 and 6.
#
# Let Y_p be the integral of (1 - s)^p dW(s) / Gamma(p + 1). Scaled, the sample mean tends to
# Y_d and the fitted slope to xi = 6 Y_d - 12 Y_(d+1), or to xi = 0 when no trend is fitted.
# The partial sums of the differenced series then tend to
#
#   V(r) = W(r) - xi r^(2-d) / Gamma(3 - d) - w(d) (Y_d - xi/2) r^(1-d) / Gamma(2 - d).
#
# Lemma 6 prints both terms with a plus; its proof (section 8.6) and Table 2 have the minus.
# With a trend the lemma needs d < 2: at d = 2 the fitted slope also inflates the long-run
# variance, which these laws leave out.

# V(r) - W(r) as coefficients of Y_d and Y_(d+1): a row for each row of `power(p)`,
# which gives the values, or the cell means, of r^p.
drift_loadings <- function(power, d, trend) {
  xi <- select_option(trend, c = c(0, 0), ct = c(6, -12))
  loadings <- -outer(power(2 - d) / gamma(3 - d), xi)
  if (mean_weight(d) > 0) {
    loadings <- loadings - outer(mean_weight(d) * power(1 - d) / gamma(2 - d), c(1, 0) - xi / 2)
  }
  loadings
}

# The covariance matrix of Y_d and Y_(d+1).
drift_covariance <- function(d) {
  p <- c(d, d + 1)
  1 / ((outer(p, p, "+") + 1) * outer(gamma(p + 1), gamma(p + 1)))
}

# V(r) - r V(1), as a process in the sense of quadratic_forms.R.
differenced_bridge <- function(cells, d, trend) {
  # The covariance exceeds the Brownian bridge's by F G' + G F', where F holds the loadings,
  # and G their half of the variance plus the covariances of W(r) - r W(1) with the Y.
  factors <- function(count) {
    time <- cell_means(1, count)
    loadings <- drift_loadings(function(p) cell_means(p, count) - time, d, trend)
    with_bridge <- function(p) rev(time - cell_means(p + 1, count)) / gamma(p + 2)
    partner <- cbind(with_bridge(d), with_bridge(d + 1)) + loadings %*% drift_covariance(d) / 2
    list(f = loadings, g = partner)
  }
  bridge <- fractional_bridge(cells, 0)
  coarse <- factors(cells)
  fine <- factors(2^15)
  cross <- coarse$f %*% t(coarse$g)
  list(
    covariance = bridge$covariance + cross + t(cross),
    trace = bridge$trace + 2 * mean(rowSums(fine$f * fine$g))
  )
}

# Shimotsu's K: the integral of (V(r) - r V(1))^2.
ref_law_differenced_kpss <- function(x, d, trend = "c") {
  list(sf = squared_norm_sf(x, function(cells) differenced_bridge(cells, d, trend)))
}

# Draws of Shimotsu's P, the Dickey-Fuller functional of V with an intercept:
# ((V(1)^2 - 1) / 2 - V(1) mean(V)) / sqrt(variance of V over time).
differenced_pp_draws <- function(count, d, trend, cells = 256) {
  steps <- matrix(rnorm(cells * count, sd = sqrt(1 / cells)), nrow = cells)
  walk <- apply(steps, 2, cumsum)

  # The Y are their regression on the steps, plus an independent remainder.
  kernel <- function(p) rev(cell_means(p, cells)) / gamma(p + 1)
  kernels <- cbind(kernel(d), kernel(d + 1))
  rest <- eigen(drift_covariance(d) - crossprod(kernels) / cells, symmetric = TRUE)
  noise <- sqrt(pmax(rest$values, 0)) * matrix(rnorm(2 * count), nrow = 2)
  y <- crossprod(kernels, steps) + rest$vectors %*% noise

  path <- walk - steps / 2 + drift_loadings(function(p) cell_means(p, cells), d, trend) %*% y
  end <- walk[cells, ] + drop(drift_loadings(function(p) 1, d, trend) %*% y)
  level <- colMeans(path)
  # The average of a cell's two ends has 1 / (4 cells) less variance than the path in the cell.
  spread <- colMeans(path^2) - level^2 + 1 / (4 * cells)
  ((end^2 - 1) / 2 - end * level) / sqrt(spread)
}

ref_law_differenced_pp <- function(x, d, trend = "c", replications = 20000, seed = 1) {
  set.seed(seed, kind = "Mersenne-Twister", normal.kind = "Inversion")
  batches <- diff(unique(c(seq(0, replications, by = 2000), replications)))
  draws <- unlist(lapply(batches, differenced_pp_draws, d, trend))
  list(cdf = ecdf(draws)(x))
}
