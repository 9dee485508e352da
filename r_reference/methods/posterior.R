# The probabilities of diagnose(), from docs/method.md, for a complete series with no seasons.
# The means over the priors are product Gauss-Legendre rules, with a panel between neighbouring edges.
# Spectra are matrices with a row for each band and a column for each node.

weighing_verdicts <- c(
  short = "short memory", anti = "antipersistent", long = "long memory",
  spurious = "spurious long memory", nonstationary = "nonstationary"
)

# The page's "ARMA terms" are split in two: the shares of the orders, and the priors of the coefficients.
weighing_rows <- scan(
  what = list(model = "", verdict = "", weight = 0, d = "", orders = "", arma = "", level = "", slow = ""),
  quiet = TRUE, text = "
    'short memory'               short         0.297 zero     free   free   none   none
    'slow short memory in noise' short         0.003 zero     simple others none   root
    'antipersistence'            anti          0.2   negative mixed  others none   none
    'long memory'                long          0.13  long     mixed  others none   none
    'long memory in noise'       long          0.012 long     simple others none   fractional
    'long memory with shifts'    long          0.008 long     simple brief  shifts none
    'level shifts'               spurious      0.11  zero     mild   brief  shifts none
    'wandering level'            spurious      0.005 zero     simple others none   wandering
    'smooth trend'               spurious      0.035 zero     mild   others none   smooth
    'straight line'              nonstationary 0.015 zero     mild   others line   none
    'straight line'              nonstationary 0.005 long     simple others line   none
    'dominant trend'             nonstationary 0.005 zero     simple others none   huge
    'd above 1/2'                nonstationary 0.06  high     mild   others none   none
    'd above 1/2'                nonstationary 0.015 high     simple others line   none
    'd above 1/2'                nonstationary 0.005 high     simple others shifts none
    'unit root'                  nonstationary 0.06  one      mild   others none   none
    'unit root'                  nonstationary 0.03  one      mild   others line   none
    'unit root'                  nonstationary 0.005 one      simple others shifts none"
)

weighing_orders <- list(
  p = c(0, 1, 0, 1, 2, 2, 3), q = c(0, 0, 1, 1, 0, 1, 0), free = c(0.2, 0.3, 0.1, 0.16, 0.18, 0.03, 0.03),
  mild = c(0.3, 0.25, 0.15, 0.15, 0.15), mixed = c(0.15, 0.25, 0.2, 0.2, 0.2), simple = c(0.6, 0.4)
)

# Edges, then masses.
weighing_priors <- list(
  negative = list(c(-1.1, -0.5, 0), c(0.15, 0.85)),
  long = list(c(0, 0.5), 1),
  high = list(c(0.5, 0.7, 1.3, 1.5, 2.2), c(0.12, 0.76, 0.08, 0.04)),
  free_first = list(c(-0.99, -0.85, 0, 0.85, 0.95, 0.99, 0.999), c(0.01, 0.22, 0.61, 0.11, 0.04, 0.01)),
  free_later = list(c(-0.99, -0.75, 0.3, 0.7), c(0.05, 0.8, 0.15)),
  free_theta = list(c(-0.95, -0.8, 0.99), c(0.02, 0.98)),
  brief_first = list(c(-0.99, -0.55, 0.55, 0.85), c(0.05, 0.86, 0.09)),
  brief_later = list(c(-0.99, -0.35, 0.25), c(0.12, 0.88)),
  others_first = list(c(-0.99, -0.55, 0.55, 0.85, 0.999), c(0.05, 0.85, 0.09, 0.01)),
  others_later = list(c(-0.99, -0.35, 0.25, 0.6), c(0.12, 0.85, 0.03)),
  others_theta = list(c(-0.99, -0.8, -0.55, 0.55, 0.99), c(0.01, 0.06, 0.85, 0.08))
)
weighing_priors$brief_theta <- weighing_priors$others_theta

# The cosine coefficients of the series, the line and every step, and the bands.
weighing_transform <- function(x) {
  n <- length(x)
  j <- seq_len(n - 1)
  band <- integer(0)
  while (length(band) < n - 1) {
    band <- c(band, rep(max(0, band) + 1, max(1, min(length(band) %/% 8, (n - 1) %/% 32))))
  }
  band <- band[j]
  cosines <- sqrt(2 / n) * cos(pi * outer(j, seq_len(n) - 0.5) / n)
  list(
    n = n, N = n - 1, band = band, count = tabulate(band), lambda = pi * c(tapply(j, band, mean)) / n,
    y = drop(cosines %*% (x - mean(x))) / stats::sd(x), line = cosines %*% seq_len(n) / sqrt((n^2 - 1) / 12),
    steps = -sqrt(2 / n) * sin(pi * outer(j, j) / n) / (2 * sin(pi * j / (2 * n)))
  )
}

weighing_log_sum <- function(logs) max(logs) + log(sum(exp(logs - max(logs))))
weighing_mean <- function(s, f) drop(crossprod(s$count, f)) / s$N
weighing_power <- function(s, d) outer(2 * sin(s$lambda / 2), -2 * d, "^")

# The squared modulus of 1 + a_1 z + a_2 z^2 + ..., for each row a of `terms`.
weighing_gain <- function(s, terms) Mod(exp(1i * outer(s$lambda, 0:ncol(terms))) %*% t(cbind(1, terms)))^2

# The log likelihood under each spectrum in f, and the log of the factor that fades a small level.
weighing_likelihood <- function(s, f, X = NULL, a = 1) {
  precision <- 1 / f
  weighted <- function(products) crossprod(precision, rowsum(products, s$band))
  S <- drop(weighted(s$y^2))
  log_det <- s$N * weighing_mean(s, log(f))
  if (is.null(X)) return(list(l = -s$worth * (log_det + s$N * log(S)) / 2, fade = 0))
  k <- ncol(X)
  # Gauss-Jordan inversion of G for all the spectra at once; G[[i]] holds their i-th rows.
  G <- lapply(seq_len(k), function(i) weighted(X * X[, i]))
  log_det_G <- 0
  for (i in seq_len(k)) {
    pivot <- G[[i]][, i]
    log_det_G <- log_det_G + log(pivot)
    G[[i]][, i] <- 1
    G[[i]] <- G[[i]] / pivot
    for (other in seq_len(k)[-i]) {
      multiple <- G[[other]][, i]
      G[[other]][, i] <- 0
      G[[other]] <- G[[other]] - multiple * G[[i]]
    }
  }
  cross <- weighted(X * s$y)
  b <- do.call(cbind, lapply(G, function(row) rowSums(row * cross)))
  S <- pmax(S - rowSums(b * cross), 1e-14 * S) # rounding can take an exact fit below zero
  s2 <- S / (s$N - k)
  noise <- weighing_mean(s, f) * s2
  V <- s2 / s$worth * do.call(cbind, lapply(seq_len(k), function(i) G[[i]][, i]))
  laplace <- (k * log(2 * pi * s2 / s$worth) - log_det_G) / 2 +
    rowSums(stats::dcauchy(b, scale = sqrt(a^2 * noise + V), log = TRUE))
  size <- sqrt(rowSums((b %*% crossprod(X)) * b) / (s$N * noise))
  list(l = laplace - s$worth * (log_det + s$N * log(S)) / 2, fade = 4 * log(pmin(1, size / min(0.3, 6 / sqrt(s$n)))))
}

# Nodes and weights for a piecewise uniform prior, cut off at `top`, with an extra edge at `kink`.
# The likelihood's width is about 1/sqrt(n) in d and in the arcsine of an ARMA parameter, so the nodes
# are laid out on those scales, `per_unit` to the unit.
weighing_rule <- function(prior, per_unit, least, arcsine = FALSE, top = Inf, kink = NULL) {
  edges <- unique(pmin(sort(c(prior[[1]], kink)), top))
  if (arcsine) edges <- asin(edges)
  panels <- lapply(seq_along(edges)[-1], function(i) {
    gauss_panels(edges[i - 1:0], ceiling(max(least, per_unit * (edges[i] - edges[i - 1]))))
  })
  at <- unlist(lapply(panels, `[[`, "nodes"))
  weight <- unlist(lapply(panels, `[[`, "weights")) * (if (arcsine) cos(at) else 1)
  if (arcsine) at <- sin(at)
  weight <- weight * (prior[[2]] / diff(prior[[1]]))[findInterval(at, prior[[1]])]
  list(at = at, weight = weight / sum(weight))
}

weighing_product <- function(rules) {
  weight <- Reduce(function(so_far, rule) c(outer(so_far, rule$weight)), rules, 1)
  list(at = as.matrix(expand.grid(lapply(rules, `[[`, "at"))), weight = weight)
}

weighing_arma_nodes <- function(s, family, p, q, fineness) {
  if (p + q == 0) return(list(g = weighing_power(s, 0), weight = 1))
  rule <- function(part) {
    top <- if (part == "first") max(0.85, 1 - 10 / s$n) else Inf
    # A sharp spectral peak pins down the first partial, which sets its frequency.
    per_unit <- fineness * sqrt(max(s$n, 300)) * (if (part == "first" && p > 1) 3.5 else 0.8)
    weighing_rule(weighing_priors[[paste0(family, "_", part)]], per_unit, 4 * fineness, TRUE, top)
  }
  nodes <- weighing_product(lapply(c(c("first", "later", "later")[seq_len(p)], rep("theta", q)), rule))
  phi <- nodes$at[, 0, drop = FALSE]
  for (i in seq_len(p)) { # Durbin-Levinson
    phi <- cbind(phi - nodes$at[, i] * phi[, rev(seq_len(i - 1)), drop = FALSE], nodes$at[, i])
  }
  g <- weighing_gain(s, nodes$at[, p + seq_len(q), drop = FALSE]) / weighing_gain(s, -phi)
  list(g = g, weight = nodes$weight)
}

weighing_d_rule <- function(s, kind, fineness) {
  if (kind %in% c("zero", "one")) return(list(at = as.numeric(kind == "one"), weight = 1))
  d0 <- min(0.2, 1.25 / log(s$n))
  kink <- switch(kind, negative = -d0, long = d0)
  rule <- weighing_rule(weighing_priors[[kind]], fineness * sqrt(max(s$n, 300)), 5 * fineness, kink = kink)
  weight <- rule$weight * pmin(1, abs(rule$at) / d0)^8 # a high d is never faded
  list(at = rule$at, weight = weight / sum(weight))
}

# Nodes for all but the ARMA terms: f = g + mean(g) * added, where g is `power` times the ARMA spectrum.
weighing_memory_nodes <- function(s, row, fineness) {
  d <- weighing_d_rule(s, row$d, fineness)
  if (row$slow == "none") {
    leak <- if (row$d == "negative") outer(cos(s$lambda / 2)^2, 2 * d$at^2 / s$n)
    return(list(power = weighing_power(s, d$at), added = leak, weight = d$weight))
  }
  # The smooth trend alone has four dimensions, and can afford the fewest nodes.
  per_unit <- fineness * (if (row$slow == "smooth") 4 else 10)
  log_uniform <- function(ends) within(weighing_rule(list(log(ends), 1), per_unit, 2), at <- exp(at))
  size <- log_uniform(if (row$slow == "huge") c(2.5, 100) else c(0.25, 2.5))
  shape <- switch(row$slow,
    fractional = d, wandering = list(at = 1, weight = 1), root = log_uniform(c(5, max(10, s$n / 25))),
    smooth = , huge = log_uniform(c(1, 6))
  )
  nodes <- weighing_product(list(size, shape))
  at <- nodes$at[, 2]
  h <- switch(row$slow,
    fractional = , wandering = weighing_power(s, at), root = 1 / weighing_gain(s, cbind(1 / at - 1)),
    smooth = , huge = 1 / (1 + outer(s$n * s$lambda / pi, at, "/")^4)
  )
  added <- h * rep(nodes$at[, 1]^2 / weighing_mean(s, h), each = nrow(h))
  list(power = weighing_power(s, 0 * at), added = added, weight = nodes$weight)
}

# The log of the mean of the faded exp(l) over a row's prior, orders included, for each set of regressors.
weighing_evidence <- function(s, row, regressors, fineness) {
  memory <- weighing_memory_nodes(s, row, fineness)
  shares <- weighing_orders[[row$orders]]
  parts <- NULL
  for (order in seq_along(shares)) {
    arma <- weighing_arma_nodes(s, row$arma, weighing_orders$p[order], weighing_orders$q[order], fineness)
    total <- length(arma$weight) * length(memory$weight)
    for (start in seq(0, total - 1, by = 2000)) { # in blocks, to keep the matrices small
      node <- start:(min(start + 2000, total) - 1)
      i <- node %% length(arma$weight) + 1
      j <- node %/% length(arma$weight) + 1
      f <- arma$g[, i, drop = FALSE] * memory$power[, j]
      if (!is.null(memory$added)) f <- f + memory$added[, j] * rep(weighing_mean(s, f), each = nrow(f))
      prior <- log(shares[order] * arma$weight[i] * memory$weight[j])
      parts <- cbind(parts, vapply(regressors, function(X) {
        fit <- weighing_likelihood(s, f, X, a = if (row$level == "line") 2 else 1)
        weighing_log_sum(prior + fit$l + fit$fade)
      }, numeric(1)))
    }
  }
  apply(parts, 1, weighing_log_sum)
}

# S under the spectrum f, with shifts at the dates `fixed` and one more at each of `places` in turn.
weighing_scan <- function(s, f, fixed, places) {
  scale <- 1 / sqrt(f[s$band])
  left <- scale * cbind(s$y, s$steps[, places])
  if (length(fixed) > 0) left <- qr.resid(qr(scale * s$steps[, fixed]), left)
  squares <- colSums(left^2)
  pmax(squares[1] - drop(crossprod(left[, 1], left))[-1]^2 / squares[-1], 1e-14 * sum((scale * s$y)^2))
}

# For each k that is kept: its dates, and the log of one set's prior times the widths.
weighing_search <- function(s, verdict) {
  m <- max(5, s$n %/% 50, s$shortest)
  searched <- weighing_power(s, switch(verdict, spurious = 0, long = 0.25, nonstationary = 1))
  grid <- switch(verdict,
    spurious = expand.grid(d = 0, phi = -8:8 / 10, theta = -2:2 * 0.3),
    long = expand.grid(d = 1:4 / 10, phi = -3:3 / 5, theta = 0),
    nonstationary = expand.grid(d = 3:7 / 5, phi = -3:3 / 5, theta = 0)
  )
  trials <- weighing_power(s, grid$d) * weighing_gain(s, cbind(grid$theta)) /
    weighing_gain(s, cbind(-grid$phi))
  between <- function(dates, i) (c(0, dates)[i] + m):(c(dates, s$n)[i + 1] - m)
  best_of <- function(fixed, places) places[which.min(weighing_scan(s, searched, fixed, places))]
  dates <- rough <- numeric(0)
  sets <- list()
  for (k in 1:12) {
    open <- setdiff(m:(s$n - m), outer(dates, (1 - m):(m - 1), "+"))
    if (length(open) == 0) break
    dates <- sort(c(dates, best_of(dates, open)))
    for (i in 1:k) dates[i] <- best_of(dates[-i], between(dates, i))
    fit <- weighing_likelihood(s, trials, s$steps[, dates, drop = FALSE])
    best <- which.max(fit$l)
    halfway <- c(-Inf, (dates[-1] + dates[-k]) / 2, Inf)
    log_widths <- vapply(1:k, function(i) {
      places <- between(dates, i)
      places <- places[places > halfway[i] & places <= halfway[i + 1]]
      S <- weighing_scan(s, trials[, best], dates[-i], places)
      weighing_log_sum(-s$worth * s$N / 2 * log(S / S[places == dates[i]]))
    }, numeric(1))
    spread <- log(0.35 * 0.65^(k - 1)) - lchoose(s$n - (k + 1) * m + k, k) + sum(log_widths)
    sets[[k]] <- list(dates = dates, spread = spread)
    rough[k] <- spread + fit$l[best] + fit$fade[best]
    if (k - which.max(rough) >= 3) break
  }
  sets[rough >= max(rough) - 4]
}

# `fineness` multiplies the number of nodes in every dimension, which is how to check the integrals.
ref_diagnose <- function(x, worth = 1, shortest = 0, fineness = 1) {
  s <- c(weighing_transform(as.numeric(x)), worth = worth, shortest = shortest)
  rows <- weighing_rows
  found <- sapply(unique(rows$verdict[rows$level == "shifts"]), weighing_search, s = s, simplify = FALSE)
  logs <- log(rows$weight)
  for (i in seq_along(logs)) {
    row <- lapply(rows, `[`, i)
    if (row$level == "shifts") {
      sets <- found[[row$verdict]]
      steps <- lapply(sets, function(set) s$steps[, set$dates, drop = FALSE])
      each <- weighing_evidence(s, row, steps, fineness) + vapply(sets, `[[`, numeric(1), "spread")
      if (row$model == "level shifts") dates <- sets[[which.max(each)]]$dates
    } else {
      each <- weighing_evidence(s, row, list(if (row$level == "line") s$line), fineness)
    }
    logs[i] <- logs[i] + weighing_log_sum(each)
  }
  shares <- exp(logs - weighing_log_sum(logs))
  added <- function(by) rowsum(shares, by, reorder = FALSE)[, 1]
  verdicts <- added(weighing_verdicts[rows$verdict])
  list(models = added(rows$model), probabilities = verdicts, shift_dates = as.numeric(dates))
}
