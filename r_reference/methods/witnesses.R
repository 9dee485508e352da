# Published R packages for long memory, called with this project's option names.
# Where a package has a mistake, the wrapper undoes just that, so that agreement shows it to be the
# whole difference. The option `uncorrected` leaves the named mistake in, for the tests that measure
# it. docs/reference/r-equivalents.md describes each.

# A copy of a function that finds the given objects before those of its package.
# The package itself is not changed.
with_bindings <- function(f, ...) {
  environment(f) <- list2env(list(...), parent = environment(f))
  f
}

# optimize() stops at about 1e-4, and may find a local minimum. This one starts from a grid.
strict_optimize <- function(f, interval, ...) {
  points <- seq(interval[1], interval[2], length.out = 101)
  best <- which.min(vapply(points, function(d) f(d, ...), numeric(1)))
  around <- points[clamp(best + c(-1, 1), 1, length(points))]
  stats::optimize(function(d) f(d, ...), around, tol = 1e-10)
}

# A stand-in for optim() that searches to full precision, from the caller's start and from others.
# The contrasts have nearly flat ridges, on which one-sided differences stop short, so the best
# point is refined with central ones.
strict_optim <- function(starts = list()) {
  function(par, fn, ..., method, lower, upper) {
    objective <- function(p) fn(p, ...)
    size <- function(p) pmax(abs(p), 1)
    gradient <- function(p) {
      vapply(seq_along(p), function(i) {
        ends <- clamp(p[i] + c(-1e-5, 1e-5) * size(p[i]), lower[i], upper[i])
        (objective(replace(p, i, ends[2])) - objective(replace(p, i, ends[1]))) / diff(ends)
      }, numeric(1))
    }
    from <- function(start, gradient = NULL) {
      stats::nlminb(start, objective, gradient, lower = lower, upper = upper,
                    scale = 1 / size(start), control = list(rel.tol = 1e-14, sing.tol = 0))
    }
    fits <- lapply(c(list(par), starts), from)
    from(fits[[which.min(vapply(fits, function(fit) fit$objective, numeric(1)))]]$par, gradient)
  }
}

# LongMemoryTS ------------------------------------------------------------------------------------

pkg_longmemoryts_gph <- function(x, bandwidth = 0.5) {
  list(d = LongMemoryTS::gph(x, resolve_bandwidth(bandwidth, length(x))))
}

# The package's contrast divides the sum of m log frequencies by m - 2, where the mean has m.
longmemoryts_local_w <- function(uncorrected) {
  function(data, m) {
    logs <- sum(log(2 * pi * seq_len(m) / length(data)))
    excess <- if ("divisor" %in% uncorrected) 0 else 1 / (m - 2) - 1 / m
    contrast <- function(d, ...) LongMemoryTS:::R.lw(d, ...) + 2 * d * logs * excess
    estimator <- with_bindings(LongMemoryTS::local.W, R.lw = contrast, optimize = strict_optimize)
    estimator(data, m, int = c(-0.5, 1))
  }
}

longmemoryts_fields <- function(fit) list(d = fit$d, asymptotic_stderr = fit$s.e.)

pkg_longmemoryts_local_w <- function(x, bandwidth = 0.65, uncorrected = NULL) {
  longmemoryts_fields(longmemoryts_local_w(uncorrected)(x, resolve_bandwidth(bandwidth, length(x))))
}

pkg_longmemoryts_elw <- function(x, bandwidth = 0.65, mean = "mean") {
  estimator <- with_bindings(LongMemoryTS::ELW, optimize = strict_optimize)
  level <- select_option(mean, mean = "mean", first = "init", none = "none")
  longmemoryts_fields(estimator(x, resolve_bandwidth(bandwidth, length(x)), level))
}

# The package applies Shimotsu's cosine weight at every d, and not only from 1/2 to 3/4. It drops
# the first value, and it ignores `trend_order`, so a line is removed here. The first step is ours
# too, so only the contrast is the package's.
ref_two_step_on_longmemoryts <- function(x, bandwidth = 0.65, trend = "c", uncorrected = NULL) {
  n <- length(x)
  if (!"trend" %in% uncorrected) x <- remove_trend(x, trend)
  weighted <- LongMemoryTS:::R.elw.weighted
  if (!"weight" %in% uncorrected) {
    held <- function(d) LongMemoryTS:::wd.elw(clamp(d, 1 / 2, 3 / 4))
    weighted <- with_bindings(weighted, wd.elw = held)
  }
  contrast <- weighted
  if (!"first" %in% uncorrected) {
    restored <- function(rest, d) LongMemoryTS::fdiff(c(rest[1] + x[1] - x[2], rest), d)
    whole <- with_bindings(weighted, fdiff = restored)
    # With the first value back, the frequencies are those of n values.
    contrast <- function(d, ...) whole(d, ...) + 2 * d * log(n / (n - 1))
  }
  search <- function(par, fn, ..., method) {
    slope <- function(d) (fn(d + 1e-5, ...) - fn(d - 1e-5, ...)) / 2e-5
    list(par = downhill_minimum(slope, par, c(-0.5, 2)))
  }
  # The contrast can have two minima, so both sides start from the same tapered estimate. Its
  # infinite standard error stops the package from returning that start in place of the minimum.
  first_step <- function(data, m, ...) list(d = hurvich_chen_fit(data, m, c(-0.5, 2))$d, s.e. = Inf)
  estimator <- with_bindings(LongMemoryTS::ELW2S,
    R.elw.weighted = contrast, optim = search, local.W = first_step
  )
  longmemoryts_fields(estimator(x, resolve_bandwidth(bandwidth, n), as.integer(trend == "ct")))
}

pkg_longmemoryts_hou_perron <- function(x, bandwidth = 0.7) {
  search <- strict_optim(list(c(0, 1), c(0, 30), c(-0.3, 1000)))
  estimator <- with_bindings(LongMemoryTS::Hou.Perron, optim = search)
  longmemoryts_fields(estimator(x, resolve_bandwidth(bandwidth, length(x))))
}

pkg_longmemoryts_lpwn <- function(x, bandwidth = 0.8, noise = TRUE) {
  stopifnot(noise)
  search <- strict_optim(list(c(0.05, 1e-3), c(0.6, 30), c(0.9, 1000)))
  estimator <- with_bindings(LongMemoryTS::LPWN, optim = search)
  list(d = estimator(x, resolve_bandwidth(bandwidth, length(x)))$parameters[["d"]])
}

# The package takes d from local.W(), with its mistake. Its grid of shares can stop one frequency
# short of m, which matters only when d is at a bound; this one holds every frequency from the trim.
pkg_longmemoryts_qu <- function(x, bandwidth = 0.7, trim = 0.02, prewhiten = FALSE,
                                uncorrected = NULL) {
  stopifnot(!prewhiten)
  m <- resolve_bandwidth(bandwidth, length(x))
  shares <- function(from, ...) (whole_part(from * m):m + 1 / 2) / m
  estimator <- longmemoryts_local_w(uncorrected)
  test <- with_bindings(LongMemoryTS::Qu.test, local.W = estimator, seq = shares)
  list(statistic = test(x, m, trim)$W.stat)
}

# memochange --------------------------------------------------------------------------------------

# The package rounds its result to three decimals, and steps through dates from trim * n even if
# that is a fraction. The share passed here makes it visit the whole dates that we do.
memochange_mean_break <- function(test, x, d, trim, ...) {
  n <- length(x)
  ends <- range(trimmed_dates(n, trim))
  first <- ends[1] + if (sum(ends) == n) 1e-9 else 1 / 4
  unrounded <- function(value, digits = 0) if (digits == 0) round(value) else value
  result <- with_bindings(test, round = unrounded)(x, d, ..., tau = first / n)
  list(statistic = result[["Teststatistic"]])
}

pkg_memochange_fixbsupw <- function(x, statistic, d, trim = 0.15) {
  stopifnot(statistic == "wald")
  memochange_mean_break(memochange::fixbsupw, x, d, trim)
}

pkg_memochange_snsupwald <- function(x, statistic, d, trim = 0.15) {
  stopifnot(statistic == "self-normalised")
  memochange_mean_break(memochange::snsupwald, x, d, trim)
}

pkg_memochange_cusumlm <- function(x, statistic, d, trim = 0.15) {
  stopifnot(statistic == "cusum")
  memochange_mean_break(memochange::CUSUMLM, x, d, trim, delta = 0.8)
}

# The package ignores `tau`, and gives ties their top rank. Both sides break ties by time.
pkg_memochange_snwilcoxon <- function(x, statistic, d, trim = 0.15) {
  stopifnot(statistic == "wilcoxon")
  trimmed_max <- function(by_date) max(by_date[trimmed_dates(length(x), trim)])
  test <- with_bindings(memochange::snwilcoxon, max = trimmed_max)
  memochange_mean_break(test, rank(x, ties.method = "first"), d, trim)
}

# The tests of persistence take no d, so the two estimators that they call return the given one.
with_known_d <- function(f, d) {
  with_bindings(f, `::` = function(package, name) {
    name <- as.character(substitute(name))
    switch(name,
      fdGPH = function(...) list(d = d),
      WhittleEst = function(...) list(coefficients = d + 1 / 2),
      getExportedValue(as.character(substitute(package)), name)
    )
  })
}

# Below d = 1/2 the package sums the series without demeaning it.
pkg_memochange_cusum_test <- function(x, d, statistic = "cusum", uncorrected = NULL) {
  stopifnot(statistic == "cusum")
  if (!"level" %in% uncorrected) x <- x - mean(x)
  result <- with_known_d(memochange::cusum_test, d)(x, type = "SK")
  list(statistic = result[1, "Teststatistic"])
}

pkg_memochange_mr_test <- function(x, d, statistic) {
  stopifnot(statistic == "regression", d < 1 / 2)
  result <- with_bindings(memochange::MR_test, MR = with_known_d(memochange:::MR, d))(x)
  list(statistic = result[3, "Teststatistic"])
}

# Other packages ----------------------------------------------------------------------------------

# The package's search stops when the likelihood changes in its eighth digit, which can leave the
# estimates wrong in their fourth. Its MA coefficients have the opposite sign, and are turned here.
pkg_arfima_fit <- function(x, order = c(0, 0)) {
  search <- function(par, ..., control) {
    stats::optim(par, ..., control = c(control, list(reltol = 1e-14, ndeps = rep(1e-5, length(par)))))
  }
  fitter <- with_bindings(arfima:::arfimaFit, optim = search)
  estimator <- with_bindings(arfima::arfima, arfimaFit = fitter)
  fit <- estimator(x, c(order[1], 0, order[2]), numeach = c(1, 1), dmean = FALSE, quiet = TRUE)
  best <- fit$modes[[which.max(vapply(fit$modes, function(mode) mode$loglik, numeric(1)))]]
  list(d = best$dfrac, ar = best$phi, ma = -best$theta)
}

# The package chooses its own windows. They are our powers of 2 for these lengths of series.
pkg_pracma_hurstexp <- function(x, corrected) {
  stopifnot(!corrected)
  used <- max(Filter(function(n) n <= length(x), c(32, 64, 256)))
  list(d = pracma::hurstexp(x[seq_len(used)], d = 8, display = FALSE)$He - 1 / 2)
}

# The package spaces its scales evenly in logarithms, between two ends.
pkg_nonlineartseries_dfa <- function(x, scales) {
  fit <- nonlinearTseries::dfa(x, range(scales), length(scales), do.plot = FALSE)
  list(d = nonlinearTseries::estimate(fit)[[1]] - 1 / 2, scales = fit$window.sizes,
       fluctuations = fit$fluctuation.function)
}

# The partial sums about the mean, over the Newey-West standard deviation.
strucchange_process <- function(x, lags) {
  bartlett <- function(fit, ...) sandwich::NeweyWest(fit, lag = lags, prewhite = FALSE)
  strucchange::gefp(x ~ 1, fit = stats::lm, vcov = bartlett, data = data.frame(x = x))
}

# Lo's statistic is the range of that process.
pkg_strucchange_range <- function(x, lags) {
  test <- strucchange::sctest(strucchange_process(x, lags), functional = strucchange::rangeBB)
  list(statistic = test$statistic, pvalue = test$p.value)
}

# No package has the V/S test whole, so the last step is ours.
ref_vs_on_strucchange <- function(x, lags) {
  sums <- as.numeric(strucchange_process(x, lags)$process)[-1]
  list(statistic = mean((sums - mean(sums))^2))
}
