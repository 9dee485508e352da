# The spectra, the likelihood and the shape factor of docs/methods/model-averaging.md.
# Spectra are matrices with a row for each set of parameters and a column for each band.

# The cosine coefficients of the series and of the line, and their bands and weights.
posterior_data <- function(x, tempering, shortest) {
  n <- length(x)
  j <- seq_len(n - 1)
  band <- integer(0)
  while (length(band) < n - 1) {
    band <- c(band, rep(max(0, band) + 1, max(1, min(length(band) %/% 8, (n - 1) %/% 32))))
  }
  band <- band[j]
  count <- tabulate(band)
  weights <- 1 / (1 + 0.05^2 * count / 2)
  x <- (x - mean(x)) / stats::sd(x)
  cosines <- sqrt(2 / n) * cos(pi * outer(j, seq_len(n) - 0.5) / n)
  list(
    x = x, n = n, tempering = tempering, shortest = shortest, cosines = cosines,
    band = band, count = count, weights = weights, N = sum(count * weights),
    lambda = pi * as.vector(tapply(j, band, mean)) / n,
    coefficients = drop(cosines %*% x), line = cosines %*% seq_len(n) / sqrt((n^2 - 1) / 12)
  )
}

posterior_log_sum <- function(logs) {
  top <- max(logs, -Inf)
  if (top == -Inf) top else top + log(sum(exp(logs - top)))
}

posterior_mean <- function(data, f) drop(f %*% data$count) / (data$n - 1)
posterior_fractional <- function(data, d) exp(tcrossprod(-2 * d, log(2 * sin(data$lambda / 2))))

# The squared modulus of 1 + a_1 z + a_2 z^2 + ..., for each row a of `terms`.
posterior_gain <- function(data, terms) {
  terms <- cbind(1, terms)
  lags <- seq_len(ncol(terms)) - 1
  products <- lapply(lags, function(lag) {
    early <- seq_len(ncol(terms) - lag)
    (1 + (lag > 0)) * rowSums(terms[, early, drop = FALSE] * terms[, early + lag, drop = FALSE])
  })
  do.call(cbind, products) %*% cos(outer(lags, data$lambda))
}

# A variant's spectrum f at each row of `points`, and the part of it that is the added component.
posterior_spectrum <- function(data, variant, points) {
  has <- function(name) name %in% colnames(points)
  d <- if (has("d")) points[, "d"] else rep(as.numeric(variant$d), nrow(points))
  g <- if (variant$d == "0" || variant$component == "fractional") {
    matrix(1, nrow(points), length(data$lambda))
  } else {
    posterior_fractional(data, d)
  }
  phi <- points[, 0, drop = FALSE]
  for (name in Filter(has, paste0("partial", 1:3))) { # Durbin-Levinson
    phi <- cbind(phi - points[, name] * phi[, rev(seq_len(ncol(phi))), drop = FALSE], points[, name])
  }
  if (ncol(phi) > 0) g <- g / posterior_gain(data, -phi)
  if (has("theta")) g <- g * posterior_gain(data, points[, "theta"])
  if (variant$d == "negative") {
    g <- g + tcrossprod(2 * d^2 * posterior_mean(data, g) / data$n, cos(data$lambda / 2)^2)
  }
  if (variant$component == "-") return(list(f = g))
  h <- switch(variant$component,
    fractional = posterior_fractional(data, d),
    walk = posterior_fractional(data, rep(1, nrow(points))),
    slow_ar = 1 / posterior_gain(data, exp(-points[, "log_time"]) - 1),
    smooth = 1 / (1 + tcrossprod(exp(-4 * points[, "log_turns"]), (2 * data$n * sin(data$lambda / 2) / pi)^4)),
    cycle = {
      period <- exp(points[, "log_period"])
      r <- exp(-1 / (period * exp(points[, "log_cycles"])))
      1 / posterior_gain(data, cbind(-2 * r * cos(2 * pi / period), r^2))
    }
  )
  added <- h * (exp(2 * points[, "log_size"]) * posterior_mean(data, g) / posterior_mean(data, h))
  list(f = g + added, added = added)
}

# Gauss-Jordan inversion of many matrices at once; rows[[i]] holds their i-th rows.
posterior_invert <- function(rows) {
  log_det <- 0
  for (i in seq_along(rows)) {
    pivot <- rows[[i]][, i]
    log_det <- log_det + log(pivot)
    rows[[i]][, i] <- 1
    rows[[i]] <- rows[[i]] / pivot
    for (other in seq_along(rows)[-i]) {
      multiple <- rows[[other]][, i]
      rows[[other]][, i] <- 0
      rows[[other]] <- rows[[other]] - multiple * rows[[i]]
    }
  }
  list(rows = rows, log_det = log_det)
}

# The log likelihood under each spectrum in f, with the non-local factor of a mean, and the coefficients b.
posterior_likelihood <- function(data, variant, f, X) {
  w <- data$tempering
  precision <- 1 / f
  weighted <- function(products) precision %*% (data$weights * rowsum(products, data$band))
  S <- drop(weighted(data$coefficients^2))
  log_f <- drop(log(f) %*% (data$count * data$weights))
  whittle <- function(S) -w / 2 * (log_f + data$N * log(S))
  if (is.null(X)) return(list(log = whittle(S)))
  k <- ncol(X)
  inverse <- posterior_invert(lapply(seq_len(k), function(i) weighted(X * X[, i])))
  cross <- weighted(X * data$coefficients)
  b <- do.call(cbind, lapply(inverse$rows, function(row) rowSums(row * cross)))
  S <- pmax(S - rowSums(b * cross), 1e-14 * S) # rounding can take an exact fit below zero
  s2 <- S / (data$N - k)
  noise <- posterior_mean(data, f) * s2
  V <- s2 / w * do.call(cbind, lapply(seq_len(k), function(i) inverse$rows[[i]][, i]))
  A <- if (variant$mean %in% c("line", "broken")) 2 else 1
  laplace <- (k * log(2 * pi * s2 / w) - inverse$log_det) / 2 +
    rowSums(stats::dcauchy(b, scale = sqrt(A^2 * noise + V), log = TRUE))
  size <- sqrt(rowSums((b %*% crossprod(X)) * b) / ((data$n - 1) * noise))
  non_local <- 4 * log(pmin(1, size / min(0.3, 6 / sqrt(data$n))))
  list(log = whittle(S) + laplace + non_local, b = b)
}

# The log of the factor for the shape of the level that is fitted at one point.
posterior_shape <- function(data, variant, X, point) {
  spectrum <- posterior_spectrum(data, variant, point)
  fitted <- if (is.null(X)) {
    data$coefficients * (spectrum$added / spectrum$f)[data$band]
  } else {
    X %*% t(posterior_likelihood(data, variant, spectrum$f, X)$b)
  }
  level <- drop(crossprod(data$cosines, fitted))
  span <- max(level) - min(level)
  R <- span / sqrt(mean((data$x - level)^2))
  Q <- min(max(cummax(level) - level), max(level - cummin(level))) / span
  E <- sum(crossprod(stats::poly(seq_along(level), 2), level)^2) / sum((level - mean(level))^2)
  L <- stats::plogis
  one_way <- L((0.25 - Q) / 0.05) * max(L((R - 3.5) / 0.25), L((R - 2.25) / 0.25) * L((E - 0.95) / 0.015))
  log(max(1e-6, if (variant$shape == "one_way") one_way else 1 - one_way))
}
