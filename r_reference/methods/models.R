# Parametric models: Whittle fits, the exact ARFIMA likelihood and Beran's test of fit.
# The ARFIMA model is (1 - ar1 L - ...) (1 - L)^d x = (1 + ma1 L + ...) e.

# The sum over k >= 0 of (k + a)^(-s): twelve terms, then the Euler-Maclaurin remainder.
hurwitz_zeta <- function(s, a) {
  total <- 0
  for (k in 0:11) total <- total + (k + a)^(-s)
  edge <- a + 12
  bernoulli <- c(1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730)
  remainder <- edge / (s - 1) + 1 / 2
  for (j in seq_along(bernoulli)) {
    rising <- prod(s + 0:(2 * j - 2))
    remainder <- remainder + bernoulli[j] / factorial(2 * j) * rising * edge^(1 - 2 * j)
  }
  total + remainder * edge^(-s)
}

# Fractional Gaussian noise: sin(lambda/2)^2 times the sum over all k of |lambda + 2 pi k|^(-2d-2).
fgn_shape <- function(lambda, d) {
  turn <- lambda / (2 * pi)
  sin(lambda / 2)^2 * (hurwitz_zeta(2 * d + 2, turn) + hurwitz_zeta(2 * d + 2, 1 - turn))
}

# How many AR, MA and cosine coefficients follow d in a model's parameter vector.
model_sizes <- function(model, order) {
  select_option(model,
    arfima = c(ar = order[[1]], ma = order[[2]], theta = 0),
    fgn = c(ar = 0, ma = 0, theta = 0),
    fexp = c(ar = 0, ma = 0, theta = order[[1]])
  )
}

split_parameters <- function(values, sizes) {
  kinds <- factor(rep(names(sizes), sizes), levels = names(sizes))
  c(list(d = values[1]), split(values[-1], kinds))
}

# The stationary AR coefficients that have the given partial autocorrelations.
from_partials <- function(partials) {
  Reduce(function(ar, last) c(ar - last * rev(ar), last), partials, numeric(0))
}

# The searches run over partial autocorrelations, in which the stationary and invertible
# models fill a box.
searched_parameters <- function(point, sizes) {
  parameters <- split_parameters(point, sizes)
  parameters$ar <- from_partials(parameters$ar)
  parameters$ma <- -from_partials(parameters$ma)
  parameters
}

search_limits <- function(sizes) c(0.499, rep(c(0.999, 0.999, Inf), sizes))

# An AR root near 1 can stand in for memory, and an MA root can cancel either,
# so these contrasts have rival minima: start once in each such region.
search_starts <- function(sizes) {
  firsts <- function(size) if (size > 0) c(0, -0.8, 0.8, 0.97) else 0
  leading <- function(first, size) c(first, numeric(size))[seq_len(size)]
  grid <- expand.grid(
    d = if (sizes[["ar"]] + sizes[["ma"]] > 0) c(-0.35, 0.35) else 0,
    ar = firsts(sizes[["ar"]]), ma = firsts(sizes[["ma"]])
  )
  start <- function(d, ar, ma) {
    c(d, leading(ar, sizes[["ar"]]), leading(ma, sizes[["ma"]]), numeric(sizes[["theta"]]))
  }
  Map(start, grid$d, grid$ar, grid$ma)
}

# A function from parameters to the spectrum at `lambda`, up to a constant.
model_shape <- function(model, lambda, sizes) {
  if (model == "fgn") {
    return(function(parameters) fgn_shape(lambda, parameters$d))
  }
  log_gain <- log(2 * sin(lambda / 2))
  angles <- outer(lambda, seq_len(max(sizes)))
  cosines <- cos(angles)
  sines <- sin(angles)
  series <- function(waves, weights) drop(waves[, seq_along(weights), drop = FALSE] %*% weights)
  power <- function(weights) {
    if (length(weights) == 0) 1 else (1 + series(cosines, weights))^2 + series(sines, weights)^2
  }
  function(parameters) {
    exp(series(cosines, parameters$theta) - 2 * parameters$d * log_gain) *
      power(parameters$ma) / power(-parameters$ar)
  }
}

# The periodogram, the spectrum and their contrast, over the frequencies strictly below pi.
whittle_problem <- function(x, model, sizes) {
  m <- (length(x) - 1) %/% 2
  ordinates <- fourier_periodogram(x, m)
  shape <- model_shape(model, 2 * pi * seq_len(m) / length(x), sizes)
  objective <- function(point) {
    profile_contrast(ordinates, shape(searched_parameters(point, sizes)))
  }
  list(ordinates = ordinates, shape = shape, objective = objective)
}

whittle_parameters <- function(problem, sizes) {
  limit <- search_limits(sizes)
  best <- local_minima(problem$objective, search_starts(sizes), limit)[[1]]
  searched_parameters(polish_minimum(problem$objective, best, limit), sizes)
}

# The information in one observation, with the scale unknown, is half the covariance of the
# gradient of the log spectrum over frequencies uniform on (0, pi).
memory_stderr <- function(parameters, model, sizes, n) {
  ends <- 2^(-45:-8) # the panels shrink towards the poles that can sit at 0 and pi
  rule <- gauss_panels(pi * c(0, ends, 1:127 / 128, 1 - rev(tail(ends, 10)), 1))
  shape <- model_shape(model, c(rule$nodes), sizes)
  log_shape <- function(values) log(shape(split_parameters(values, sizes)))
  gradient <- derivatives(log_shape, unlist(parameters, use.names = FALSE), 1e-5)
  information <- cov.wt(gradient, c(rule$weights) / pi, method = "ML")$cov / 2
  sqrt(solve(information, tol = 0)[1, 1] / n)
}

# The same from the series' own frequencies: what the other scores leave of the score of d.
finite_memory_stderr <- function(parameters, shape, sizes) {
  log_shape <- function(values) log(shape(split_parameters(values, sizes)))
  gradient <- derivatives(log_shape, unlist(parameters, use.names = FALSE), 1e-5)
  left <- lm.fit(cbind(1, gradient[, -1]), gradient[, 1], tol = 1e-12)$residuals
  sqrt((1 + second_order(left)) / sum(left^2))
}

ref_whittle <- function(x, model = "arfima", order = c(0, 0)) {
  sizes <- model_sizes(model, order)
  problem <- whittle_problem(x, model, sizes)
  parameters <- whittle_parameters(problem, sizes)
  n <- length(x)
  c(parameters, list(stderr = finite_memory_stderr(parameters, problem$shape, sizes),
                     asymptotic_stderr = memory_stderr(parameters, model, sizes, n), nobs = n))
}

# Beran (1992): A / B^2 is asymptotically normal with mean 1/pi and variance 2 / (pi^2 n).
ref_beran_test <- function(x, model = "arfima", order = c(0, 0)) {
  n <- length(x)
  sizes <- model_sizes(model, order)
  problem <- whittle_problem(x, model, sizes)
  parameters <- whittle_parameters(problem, sizes)
  ratio <- problem$ordinates / problem$shape(parameters)
  a <- 4 * pi / n * sum(ratio^2)
  b <- 4 * pi / n * sum(ratio)
  z <- (a / b^2 - 1 / pi) / sqrt(2 / (pi^2 * n))
  list(statistic = a / b^2, z = z, pvalue = pnorm(-z), nobs = n, d = parameters$d)
}

# Autocovariances at lags 0 to n - 1, for unit innovations: those of fractional noise, put
# through the ARMA filter forwards and backwards, with a margin in which its start dies out.
arfima_autocovariances <- function(parameters, n) {
  d <- parameters$d
  ar <- parameters$ar
  ma <- parameters$ma
  decay <- min(Inf, log(Mod(polyroot(c(1, -ar)))))
  margin <- length(ar) + length(ma) + min(ceiling(45 / abs(decay)), 1e5)
  k <- seq_len(n - 1 + margin)
  noise <- gamma(1 - 2 * d) / gamma(1 - d)^2 * cumprod(c(1, (k - 1 + d) / (k - d)))
  arma <- function(values) {
    if (length(ma) > 0) values <- stats::filter(values, c(1, ma), sides = 1, circular = TRUE)
    if (length(ar) > 0) values <- stats::filter(values, ar, method = "recursive")
    as.numeric(values)
  }
  two_sided <- noise[1 + abs(-margin:(n - 1 + margin))]
  rev(arma(rev(arma(two_sided))))[margin + seq_len(n)]
}

# The one-step prediction errors of e, standardised, and their variances.
cholesky_innovations <- function(e, covariances) {
  root <- chol(toeplitz(covariances))
  list(errors = backsolve(root, e, transpose = TRUE), variances = diag(root)^2)
}

# The same by Durbin's recursion, which is quick enough to sit inside a search.
durbin_innovations <- function(e, covariances) {
  errors <- e
  variances <- rep(covariances[1], length(e))
  weights <- numeric(0) # the predictor's, oldest observation first
  for (t in seq_len(length(e) - 1)) {
    explained <- sum(weights * covariances[1 + seq_len(t - 1)])
    partial <- (covariances[t + 1] - explained) / variances[t]
    weights <- c(partial, weights - partial * rev(weights))
    variances[t + 1] <- variances[t] * (1 - partial^2)
    errors[t + 1] <- e[t + 1] - sum(weights * e[1:t])
  }
  list(errors = errors / sqrt(abs(variances)), variances = variances)
}

# The Gaussian log-likelihood at the best innovation variance.
profile_likelihood <- function(e, parameters, innovations) {
  n <- length(e)
  parts <- innovations(e, arfima_autocovariances(parameters, n))
  sigma2 <- mean(parts$errors^2)
  if (!isTRUE(all(parts$variances > 0))) {
    return(list(sigma2 = sigma2, loglik = -Inf)) # lost to rounding, next to a unit root
  }
  loglik <- -(n * (log(2 * pi * sigma2) + 1) + sum(log(parts$variances))) / 2
  list(sigma2 = sigma2, loglik = loglik)
}

# The search starts from the best local minima of the Whittle contrast.
# The reported sigma2 and likelihood come from the Cholesky factor of the full covariance.
ref_arfima_mle <- function(x, order = c(0, 0)) {
  e <- remove_trend(x, "c")
  sizes <- model_sizes("arfima", order)
  limit <- search_limits(sizes)
  objective <- function(point) {
    -profile_likelihood(e, searched_parameters(point, sizes), durbin_innovations)$loglik / length(e)
  }
  whittle <- whittle_problem(x, "arfima", sizes)
  starts <- head(local_minima(whittle$objective, search_starts(sizes), limit), 4)
  best <- local_minima(objective, lapply(starts, clamp, -0.98 * limit, 0.98 * limit), limit)[[1]]
  parameters <- searched_parameters(polish_minimum(objective, best, limit), sizes)
  fit <- profile_likelihood(e, parameters, cholesky_innovations)
  c(parameters[c("d", "ar", "ma")], fit, list(nobs = length(x)))
}
