# Results as data frames: as.data.frame, and broom's tidy and glance.

labels_of <- function(series) if (stats::is.ts(series)) c(stats::time(series)) else times_of(series)

or_na <- function(value) if (is.null(value)) NA else value

fields_row <- function(fields, names) list2DF(lapply(stats::setNames(nm = names), function(name) or_na(fields[[name]])))

# A row for each coefficient, verdict, break or step.
terms_table <- function(x, level = 0.95) {
  with_limits <- function(table) {
    limits <- unname(stats::confint(x, level = level))
    cbind(table, conf.low = limits[, 1], conf.high = limits[, 2])
  }
  switch(class(x)[1],
    pylmtest_joint = ,
    pylmtest_estimate = with_limits(data.frame(
      term = names(stats::coef(x)), estimate = unname(stats::coef(x)), std.error = unname(sqrt(diag(stats::vcov(x))))
    )),
    pylmtest_regression = with_limits(data.frame(
      term = x$table$term, estimate = x$table$coefficient, std.error = x$table$stderr, p.value = x$table$pvalue
    )),
    pylmtest_diagnosis = data.frame(verdict = names(x$probabilities), probability = unname(unlist(x$probabilities))),
    as.data.frame(x)
  )
}

# One row for the whole result.
one_row <- function(x) {
  switch(class(x)[1],
    pylmtest_test = as.data.frame(x),
    pylmtest_estimate = fields_row(x, c("name", "d", "stderr", "hurst", "at_bound", "loglik", "aic", "bic", "nobs")),
    pylmtest_diagnosis = data.frame(
      verdict = x$verdict, probability = max(unlist(x$probabilities)), model = names(x$models)[1], d = x$d,
      conf.low = x$interval[1], conf.high = x$interval[2], periods = toString(unlist(x$periods)),
      breaks = toString(format(x$breaks)), nobs = stats::nobs(x)
    ),
    pylmtest_breaks = cbind(
      fields_row(x, c("count", "explanation", "d", "nobs")), probability = x$probabilities[x$count + 1]
    ),
    pylmtest_regression = fields_row(x, c("d", "probability_nonstationary", "trend_per_year", "nobs")),
    pylmtest_forecast = data.frame(d = x$d, p = x$order[[1]], q = x$order[[2]], horizon = length(x$mean), nobs = x$nobs),
    pylmtest_joint = data.frame(series = length(x$d), bandwidth = x$parameters$bandwidth, nobs = x$nobs),
    pylmtest_rank = fields_row(x, c("rank", "d", "nobs")),
    pylmtest_cointegration = data.frame(
      conclusion = x$conclusion, equal_memory_pvalue = x$equal_memory$pvalue, p.value = x$pvalue,
      rank = x$rank$rank, d_series = x$test$d_series, d_residuals = x$test$d_residuals, nobs = x$nobs
    ),
    pylmtest_crosscheck = data.frame(agrees = x$agrees, checked = sum(x$table$status != "not checked"))
  )
}

as_tidy <- function(table) if (requireNamespace("tibble", quietly = TRUE)) tibble::as_tibble(table) else table

tidy.pylmtest_result <- function(x, conf.level = 0.95, ...) as_tidy(terms_table(x, conf.level))

glance.pylmtest_result <- function(x, ...) as_tidy(one_row(x))

as.data.frame.pylmtest_result <- function(x, ...) x$table

as.data.frame.pylmtest_estimate <- function(x, ...) terms_table(x)

as.data.frame.pylmtest_test <- function(x, ...) {
  fields_row(x$details, c("name", "null", "statistic", "pvalue", "pvalue_is_bound", "method", "d", "nobs"))
}

as.data.frame.pylmtest_diagnosis <- function(x, ...) {
  none <- data.frame(name = "", null = "", statistic = 0, pvalue = 0, pvalue_is_bound = NA, method = "")[0, ]
  do.call(rbind, c(list(none), lapply(unname(x$results), fields_row, names(none))))
}

as.data.frame.pylmtest_forecast <- function(x, ...) {
  widest <- function(ends) as.double(ends[, ncol(ends)])
  data.frame(time = labels_of(x$mean), mean = as.double(x$mean), lower = widest(x$lower), upper = widest(x$upper))
}
