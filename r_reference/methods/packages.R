# Published R packages, called with this project's option names and signs.
# Each returns the package's own numbers; a comment says where they leave the textbook.

# tseries warns whenever it holds a p-value at the end of its table.
tseries_fields <- function(call, nobs) {
  test <- suppressWarnings(call)
  list(statistic = test$statistic[[1]], pvalue = test$p.value, lags = test$parameter[[1]],
       nobs = nobs)
}

tseries_is_short <- function(lags) {
  stopifnot(is.character(lags))
  select_option(lags, short = TRUE, long = FALSE)
}

pkg_tseries_kpss <- function(x, lags = "short", trend = "c") {
  null <- select_option(trend, c = "Level", ct = "Trend")
  tseries_fields(tseries::kpss.test(x, null, lshort = tseries_is_short(lags)), length(x))
}

# A trend is always fitted. No `lags` means the package's own rule.
pkg_tseries_adf <- function(x, lags = NULL, trend = "ct") {
  stopifnot(trend == "ct")
  fields <- tseries_fields(
    if (is.null(lags)) tseries::adf.test(x) else tseries::adf.test(x, k = lags), NA
  )
  replace(fields, "nobs", length(x) - 1 - fields$lags)
}

# A trend is always fitted. With T rows, the squared leverage in the correction for
# autocorrelation is T^2 / (T^2 - 1) times the textbook's.
pkg_tseries_pp <- function(x, lags = "short", trend = "ct", statistic = "t") {
  stopifnot(trend == "ct")
  type <- select_option(statistic, t = "Z(t_alpha)", alpha = "Z(alpha)")
  tseries_fields(tseries::pp.test(x, type = type, lshort = tseries_is_short(lags)), length(x) - 1)
}

# urca takes a rule's name and a count in different arguments.
urca_lags <- function(lags) if (is.character(lags)) list(lags = lags) else list(use.lag = lags)

pkg_urca_kpss <- function(x, lags = "short", trend = "c") {
  type <- select_option(trend, c = "mu", ct = "tau")
  test <- do.call(urca::ur.kpss, c(list(x, type = type), urca_lags(lags)))
  list(statistic = test@teststat, lags = test@lag, nobs = length(x))
}

# The object's own lag slot keeps the maximum, so the chosen lags are counted in the regression.
urca_df_fields <- function(x, lags, trend, selection) {
  type <- select_option(trend, n = "none", c = "drift", ct = "trend")
  test <- urca::ur.df(x, type = type, lags = lags, selectlags = selection)
  terms <- rownames(test@testreg$coefficients)
  list(statistic = test@teststat[1], lags = sum(startsWith(terms, "z.diff.lag")),
       nobs = length(test@res))
}

pkg_urca_df <- function(x, lags = 1, trend = "c") urca_df_fields(x, lags, trend, "Fixed")

# The search leaves out zero lags, and the winner is not refitted to the rows it frees.
pkg_urca_df_select <- function(x, lags = "aic", max_lags, trend = "c") {
  selection <- select_option(lags, aic = "AIC", bic = "BIC")
  c(urca_df_fields(x, max_lags, trend, selection), list(max_lags = max_lags))
}

# The leverage comes from x_t, not x_(t-1), and with a trend it is also T^2 / (T^2 - 1) times
# larger when squared. Asked for no lags, the package adds twice the first autocovariance.
pkg_urca_pp <- function(x, lags = "short", trend = "c", statistic = "t") {
  options <- list(
    type = select_option(statistic, t = "Z-tau", alpha = "Z-alpha"),
    model = select_option(trend, c = "constant", ct = "trend")
  )
  test <- do.call(urca::ur.pp, c(list(x), options, urca_lags(lags)))
  list(statistic = test@teststat, lags = test@lag, nobs = length(x) - 1)
}

# The mean is always subtracted.
pkg_fracdiff_diffseries <- function(x, d, demean = TRUE) {
  stopifnot(demean)
  list(values = fracdiff::diffseries(x, d))
}

# fracdiff takes only an exponent, and truncates n to that power with no care for rounding.
# A count m is passed as the exponent that gives m + 1/2.
fracdiff_regression <- function(estimator, x, bandwidth, ...) {
  n <- length(x)
  exponent <- if (bandwidth < 1) bandwidth else log(bandwidth + 1 / 2) / log(n)
  fit <- estimator(x, bandw.exp = exponent, ...)
  list(d = fit$d, stderr = fit$sd.as, stderr_regression = fit$sd.reg,
       bandwidth = trunc(n^exponent), nobs = n)
}

pkg_fracdiff_gph <- function(x, bandwidth = 0.5) fracdiff_regression(fracdiff::fdGPH, x, bandwidth)

pkg_fracdiff_sperio <- function(x, bandwidth = 0.5, lags = NULL) {
  beta <- if (is.null(lags)) 0.9 else log(lags + 1 / 2) / log(length(x))
  fracdiff_regression(fracdiff::fdSperio, x, bandwidth, beta = beta)
}

# The approximate likelihood of Haslett and Raftery, with d in [0, 0.5].
# The package's MA coefficients have the opposite sign, and are turned here.
# Its sigma2, ar and ma belong to the last d it tried, which need not be the d it reports.
pkg_fracdiff_fit <- function(x, order = c(0, 0)) {
  fit <- suppressWarnings(fracdiff::fracdiff(x, nar = order[1], nma = order[2]))
  list(d = fit$d, ar = fit$ar, ma = -fit$ma, sigma2 = fit$sigma^2,
       loglik = fit$log.likelihood, nobs = length(x))
}

longmemo_model <- function(model) select_option(model, arfima = "fARIMA", fgn = "fGn")

# The ARFIMA contrast has no sum of log spectra; the fGn contrast weights it by 2/n, not 1/m,
# and approximates the spectrum.
pkg_longmemo_whittle <- function(x, model = "arfima", order = c(0, 0), contrast = "longmemo") {
  stopifnot(contrast == "longmemo")
  sizes <- model_sizes(model, order)
  start <- list(H = 0.5, AR = numeric(sizes[["ar"]]), MA = numeric(sizes[["ma"]]))
  table <- longmemo::WhittleEst(x, model = longmemo_model(model), start = start)$coefficients
  fit <- split_parameters(unname(table[, "Estimate"]), sizes)
  list(d = fit$d - 1 / 2, ar = fit$ar, ma = fit$ma, stderr = table[1, "Std. Error"],
       nobs = length(x))
}

# The short-memory part is a polynomial in the frequency, not a sum of cosines, so only order 0
# is the "fexp" model of ref_whittle(). pvalmax = 1 stops the package choosing a lower order.
pkg_longmemo_fexp <- function(x, order = 0) {
  fit <- longmemo::FEXPest(x, order.poly = order[1], pvalmax = 1)
  list(d = fit$H - 1 / 2, stderr = fit$coefficients[2, "Std. Error"] / 2, nobs = length(x))
}

# Beran's test of fit at the given parameters.
pkg_longmemo_qeta <- function(x, d, model = "arfima", ar = NULL, ma = NULL) {
  n <- length(x)
  ordinates <- longmemo::per(x)[1 + seq_len((n - 1) %/% 2)]
  test <- longmemo::Qeta(c(d + 1 / 2, ar, ma), longmemo_model(model), n, ordinates,
                         pq.ARIMA = c(length(ar), length(ma)))
  list(statistic = test$Tn, z = test$z, pvalue = test$pval, a = test$A, b = test$B, nobs = n)
}

# With AR or MA terms the package switches to another, looser optimiser.
pkg_longmemo_whittle_arma <- function(x, ...) pkg_longmemo_whittle(x, "arfima", ...)

urca_ers <- function(x, lags, trend, type) {
  model <- select_option(trend, c = "constant", ct = "trend")
  urca::ur.ers(x, type = type, model = model, lag.max = lags)@teststat[[1]]
}

pkg_urca_ers <- function(x, lags, trend = "c") {
  list(statistic = urca_ers(x, lags, trend, "DF-GLS"), lags = lags, nobs = length(x) - 1 - lags)
}

# The package chooses from 1 to lag.max lags, so only 1 is a fixed number.
pkg_urca_ers_p <- function(x, lags, trend = "c", statistic = "p") {
  stopifnot(lags == 1, statistic == "p")
  list(statistic = urca_ers(x, lags, trend, "P-test"))
}

# The package tries every date; ours are those between the trimmed ends.
pkg_urca_za <- function(x, lags, shift = "level") {
  model <- select_option(shift, level = "intercept", trend = "trend", both = "both")
  dates <- zivot_andrews_dates(length(x), 0.15, lags)
  values <- urca::ur.za(x, model = model, lag = lags)@tstats[dates]
  list(statistic = min(values), break_after = dates[which.min(values)], lags = lags,
       nobs = length(x) - 1 - lags)
}

pkg_strucchange_breakpoints <- function(x, count, max_count = 5, trim = 0.15) {
  shortest <- floor(round(trim * length(x), 9))
  most <- min(max(max_count, count), length(x) %/% shortest - 1)
  full <- strucchange::breakpoints(x ~ 1, h = shortest, breaks = most)
  fits <- summary(full)$RSS
  dates <- strucchange::breakpoints(full, breaks = count)$breakpoints
  means <- tapply(x, findInterval(seq_along(x), dates + 1), mean)
  list(break_after = dates, means = means, rss = fits["RSS", ], bic = fits["BIC", ])
}
