# Qu's (2011) test with prewhitening, and its limit distribution.

# The ARFIMA(p, d, q) fit, p and q at most 1, by BIC on a periodogram averaged within bands.
prewhitening_fit <- function(x) {
  n <- length(x)
  m <- (n - 1) %/% 2
  narrow <- m^(0:63 / 63) - 1
  even <- m * (0:31) / 32
  band <- findInterval(0:(m - 1), unique(floor(c(narrow[narrow < m / 4], even[even >= m / 4]))))
  ordinates <- tapply(fourier_periodogram(x, m), band, mean)
  z <- exp(1i * tapply(2 * pi * seq_len(m) / n, band, mean))
  share <- tabulate(band) / m
  from <- function(used, start) {
    contrast <- function(p) {
      p <- p * used
      g <- Mod(1 - z)^(-2 * p[1]) * Mod(1 + p[3] * z)^2 / Mod(1 - p[2] * z)^2
      log(sum(share * ordinates / g)) + sum(share * log(g))
    }
    fit <- stats::optim(start, contrast, method = "L-BFGS-B",
      lower = c(-0.5, -0.95, -0.75), upper = c(1, 0.95, 0.75),
      control = list(factr = 1, ndeps = rep(1e-5, 3))
    )
    list(par = fit$par * used, bic = n * fit$value + log(n) * sum(used))
  }
  fits <- list(
    from(c(1, 0, 0), c(0, 0, 0)), from(c(1, 1, 0), c(0, 0, 0)), from(c(1, 1, 0), c(-0.2, 0.85, 0)),
    from(c(1, 0, 1), c(0, 0, 0)), from(c(1, 1, 1), c(0, 0, 0))
  )
  fits[[which.min(vapply(fits, function(f) f$bic, numeric(1)))]]$par
}

ref_qu_prewhitened <- function(x, prewhiten = TRUE) {
  stopifnot(prewhiten)
  n <- length(x)
  m <- whole_part(n^0.7)
  j <- seq_len(m)
  z <- exp(2i * pi * j / n)
  p <- prewhitening_fit(x)
  ordinates <- fourier_periodogram(x, m) * Mod(1 - p[2] * z)^2 / Mod(1 + p[3] * z)^2
  nu <- centred_logs(m)
  d <- stats::optimize(function(d) log(mean(ordinates * exp(2 * d * nu))), c(-0.5, 1), tol = 1e-10)$minimum
  ratios <- j^(2 * d) * ordinates
  sums <- cumsum(nu * (ratios / mean(ratios) - 1))
  list(statistic = max(abs(sums[max(1, whole_part(0.02 * m)):m])) / sqrt(sum(nu^2)), d = d)
}

# The statistic's own linearisation at m frequencies, on Gaussian scores. A maximum over m points
# falls short of the continuous one by 0.5826 times the size of a step (Siegmund's correction).
ref_law_qu <- function(x, trim = 0.02, m = 2000, replications = 20000) {
  set.seed(1)
  nu <- centred_logs(m) / sqrt(sum(centred_logs(m)^2))
  kept <- floor(trim * m):m
  draw <- function(i) {
    e <- stats::rnorm(m)
    path <- cumsum(nu * (e - mean(e) - nu * sum(nu * e)))
    max((abs(path) + 0.5826 * abs(nu))[kept])
  }
  draws <- vapply(seq_len(replications), draw, numeric(1))
  list(sf = vapply(x, function(q) mean(draws > q), numeric(1)))
}
