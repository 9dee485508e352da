# The search for unknown dates, from docs/methods/model-averaging.md.

# What is searched for a mean. Column t of `changes` is the transformed regressor of the date t.
posterior_search <- function(data, mean) {
  n <- data$n
  j <- seq_len(n - 1)
  steps <- -sqrt(2 / n) * sin(pi * outer(j, j) / n) / (2 * sin(pi * j / (2 * n)))
  search <- if (mean == "broken") {
    # A ramp is the sum of the steps at its date and at every later one.
    ramps <- t(apply(steps, 1, function(row) rev(cumsum(rev(row))))) / sqrt((n^2 - 1) / 12)
    list(changes = ramps, always = data$line, m = max(5, n %/% 10), r = 0.4, largest = 3, patience = 1)
  } else {
    list(changes = steps, m = max(5, n %/% 50, data$shortest), r = 0.65, largest = 12, patience = 3)
  }
  c(search, list(squares = rowsum(search$changes^2, data$band)))
}

posterior_regressors <- function(search, dates) cbind(search$always, search$changes[, dates, drop = FALSE])

# Under the spectrum f, a function that gives S with one more date at each of some places,
# after dropping the i-th of `dates` (or none, if i is 0). With no places, it gives S at `dates`.
posterior_scanner <- function(data, search, f, dates) {
  precision <- data$weights / drop(f)
  known <- cbind(data$coefficients, posterior_regressors(search, dates))
  weighted <- known * precision[data$band]
  among <- crossprod(weighted, known)
  across <- crossprod(weighted, search$changes)
  squares <- drop(precision %*% search$squares)
  function(i = 0, places = NULL) {
    kept <- setdiff(seq_len(ncol(known))[-1], if (i > 0) ncol(known) - length(dates) + i)
    explained <- cbind(among[kept, 1], across[kept, places, drop = FALSE])
    if (length(kept) > 0) explained <- backsolve(chol(among[kept, kept]), explained, transpose = TRUE)
    S <- among[1, 1] - sum(explained[, 1]^2)
    if (length(places) > 0) {
      cross <- across[1, places] - colSums(explained[, 1] * explained)[-1]
      S <- S - cross^2 / (squares[places] - colSums(explained^2)[-1])
    }
    pmax(S, 1e-14 * among[1, 1]) # rounding can take an exact fit below zero
  }
}

posterior_gain_in_fit <- function(data, S, before) -data$tempering * data$N / 2 * log(S / before)

posterior_places <- function(data, search, dates, i) {
  (c(0, dates)[i] + search$m):(c(dates, data$n)[i + 1] - search$m)
}

# Make the best move of one date, up to k times, while it gains more than `least`.
posterior_move <- function(data, search, f, dates, least) {
  for (turn in seq_along(dates)) {
    scan <- posterior_scanner(data, search, f, dates)
    moves <- vapply(seq_along(dates), function(i) {
      places <- posterior_places(data, search, dates, i)
      S <- scan(i, places)
      c(place = places[which.min(S)], gain = posterior_gain_in_fit(data, min(S), S[places == dates[i]]))
    }, c(place = 0, gain = 0))
    best <- which.max(moves["gain", ])
    if (moves["gain", best] <= least) break
    dates[best] <- moves["place", best]
  }
  dates
}

posterior_log_widths <- function(data, search, f, dates) {
  scan <- posterior_scanner(data, search, f, dates)
  halfway <- c(-Inf, (dates[-1] + head(dates, -1)) / 2, Inf)
  vapply(seq_along(dates), function(i) {
    places <- posterior_places(data, search, dates, i)
    places <- places[places > halfway[i] & places <= halfway[i + 1]]
    posterior_log_sum(posterior_gain_in_fit(data, scan(i, places), scan()))
  }, numeric(1))
}

# The spectra on a variant's search grid, for one ARMA order after another.
posterior_search_grid <- function(data, variant) {
  do.call(rbind, lapply(which(posterior_orders[[variant$orders]] > 0), function(i) {
    priors <- posterior_priors(variant, posterior_orders$p[i], posterior_orders$q[i], data$n)
    D <- length(priors)
    cube <- matrix(0, 1, 0)
    if (D > 0) {
      gamma <- stats::uniroot(function(x) x^(D + 1) - x - 1, c(1, 2), tol = 1e-14)$root
      cube <- (0.5 + outer(seq_len(16 * 2^D), gamma^-seq_len(D))) %% 1
    }
    posterior_spectrum(data, variant, posterior_quantiles(priors, cube))$f
  }))
}

# The spectrum of the grid that suits some regressors, by alternating between it and their coefficients.
posterior_best_spectrum <- function(data, variant, grid, X) {
  b <- qr.coef(qr(X), data$coefficients)
  for (pass in 1:3) {
    left <- replace(data, "coefficients", list(data$coefficients - drop(X %*% b)))
    f <- grid[which.max(posterior_likelihood(left, variant, grid, NULL)$log), , drop = FALSE]
    b <- t(posterior_likelihood(data, variant, f, X)$b)
  }
  f
}

# Steps 2 to 4: the terms of one number of dates, each carrying the dates that it settled on.
posterior_terms_near <- function(data, variant, search, grid, start) {
  spectrum_at <- function(dates) posterior_best_spectrum(data, variant, grid, posterior_regressors(search, dates))
  f <- spectrum_at(start)
  dates <- posterior_move(data, search, f, start, least = 1)
  if (any(dates != start)) f <- spectrum_at(dates)
  k <- length(dates)
  one_set <- log((1 - search$r) * search$r^(k - 1)) - lchoose(data$n - (k + 1) * search$m + k, k)
  widths <- sum(posterior_log_widths(data, search, f, dates))
  terms <- posterior_terms(data, variant, posterior_regressors(search, dates), one_set + widths)
  lapply(terms, c, list(dates = dates))
}

# The terms of a variant with unknown dates, for every number of dates that the search reaches.
posterior_dated_terms <- function(data, variant, search) {
  f <- posterior_fractional(data, posterior_median_d(variant, data$n))
  grid <- posterior_search_grid(data, variant)
  m <- search$m
  dates <- numeric(0)
  weight_of <- function(terms) posterior_log_sum(posterior_log_weights(terms, shaped = FALSE))
  weights <- if (variant$d == "0") -Inf else weight_of(posterior_terms(data, variant)) # that of no dates
  terms <- list()
  for (k in seq_len(search$largest)) {
    open <- setdiff(which(seq_len(data$n - m) >= m), outer(dates, (1 - m):(m - 1), "+"))
    if (length(open) == 0) break
    scan <- posterior_scanner(data, search, f, dates)
    S <- scan(0, open)
    if (variant$mean == "jumps" && k == 1 && posterior_gain_in_fit(data, min(S), scan()) < log(data$n)) break
    dates <- posterior_move(data, search, f, sort(c(dates, open[which.min(S)])), least = 0)
    found <- posterior_terms_near(data, variant, search, grid, dates)
    terms <- c(terms, found)
    weights <- c(weights, weight_of(found))
    if (length(weights) - which.max(weights) >= search$patience) break
  }
  terms
}

# The dates of the k with the largest weight, after halving it for each date beyond the first.
posterior_reported_dates <- function(data, terms, tolerance) {
  if (length(terms) == 0) return(numeric(0))
  terms <- posterior_refine(data, terms, tolerance)
  k <- vapply(terms, function(term) length(term$dates), numeric(1))
  weights <- tapply(posterior_log_weights(terms) - (k - 1) * log(2), k, posterior_log_sum)
  as.numeric(terms[[match(which.max(weights), k)]]$dates)
}
