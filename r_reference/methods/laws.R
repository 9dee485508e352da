# Limit distributions of the memory, stationarity and unit-root tests.

# GKLT (3.10) above 1, and its Poisson-summation dual below, so that each tail keeps its digits.
ref_law_rs <- function(x) {
  k <- 1:30
  tails <- function(q) {
    if (q <= 0) {
      return(c(0, 1))
    }
    if (q < 1) {
      lower <- sqrt(2 * pi) * pi^2 / q^3 * sum(k^2 * exp(-(pi * k / q)^2 / 2))
      return(c(lower, 1 - lower))
    }
    upper <- 2 * sum((4 * k^2 * q^2 - 1) * exp(-2 * k^2 * q^2))
    c(1 - upper, upper)
  }
  both <- vapply(x, tails, numeric(2))
  list(sf = both[2, ], cdf = both[1, ])
}

# The V/S law at d = 0: GLP (2.22), and its dual at small arguments.
watson_sf <- function(q) {
  k <- 1:30
  if (q <= 0) {
    1
  } else if (q < 0.05) {
    1 - sqrt(2 / (pi * q)) * sum(exp(-(2 * k - 1)^2 / (8 * q)))
  } else {
    2 * sum((-1)^(k - 1) * exp(-2 * k^2 * pi^2 * q))
  }
}

# Z_d of GLP (2.21): the variance over time of the fractional bridge.
ref_law_vs <- function(x, d = 0) {
  if (d == 0) {
    return(list(sf = vapply(x, watson_sf, numeric(1))))
  }
  list(sf = squared_norm_sf(x, function(cells) centred_process(fractional_bridge(cells, d)), d))
}

# The integral of the square of Brownian motion ("n"), of the fractional bridge
# ("c"; GKLT Propositions 3.3 and 3.4) or of the second-level bridge ("ct").
ref_law_kpss <- function(x, trend = "c", d = 0) {
  stopifnot(trend == "c" || d == 0)
  process <- select_option(trend,
    n = brownian_motion,
    c = function(cells) fractional_bridge(cells, d),
    ct = second_level_bridge
  )
  list(sf = squared_norm_sf(x, process, d))
}

# The eigenvalues of Sigma(d), OP (8) to (10). Put lambda = 2 pi v and fold the integral onto
# v > 0: up to factors that cancel in (9), L(j, k) + L(j, -k) and L(j, k) - L(j, -k) are the
# integrals of v^2 and of jk against sin(pi v)^2 v^(-2d) / ((v^2 - j^2) (v^2 - k^2)).
epoch_weights <- function(frequencies, d) {
  j <- seq_len(frequencies)
  end <- 200 * frequencies
  rule <- gauss_panels(c(0, 2^(-12:-1), seq_len(end)))
  v <- c(rule$nodes)
  poles <- sin(pi * v) / outer(v^2, j^2, "-")
  moment <- function(power) {
    # Past `end`, sin^2 counts as 1/2 and the poles are expanded in powers of 1/v^2.
    beyond <- function(order) end^(power - order + 1) / (2 * (order - power - 1))
    crossprod(poles * c(rule$weights) * v^power, poles) +
      beyond(4) + outer(j^2, j^2, "+") * beyond(6)
  }
  cosines <- moment(2 - 2 * d)
  sines <- outer(j, j) * moment(-2 * d)
  scale <- sqrt(diag(cosines) + diag(sines))
  eigenvalues <- function(block) eigen(block / outer(scale, scale), symmetric = TRUE)$values
  c(eigenvalues(cosines), eigenvalues(sines))
}

# Q(s, d) of OP (11).
ref_law_epoch <- function(x, frequencies = 1, d = 0) {
  list(sf = clamp(imhof_sf(x, epoch_weights(frequencies, d)), 0, 1))
}

# MacKinnon's response surfaces, as urca has them. No `nobs` means the limit.
# Far outside their table they extrapolate wildly (1 for a statistic near -1000), so x is held in it.
ref_law_dickey_fuller <- function(x, trend = "c", statistic = "t", nobs = NULL) {
  surface <- function(lookup, at) {
    lookup(at,
      N = if (is.null(nobs)) Inf else nobs,
      trend = select_option(trend, n = "nc", c = "c", ct = "ct"),
      statistic = select_option(statistic, t = "t", alpha = "n")
    )
  }
  ends <- surface(urca::qunitroot, c(1e-4, 1 - 1e-4))
  list(cdf = surface(urca::punitroot, clamp(x, ends[1], ends[2])))
}
