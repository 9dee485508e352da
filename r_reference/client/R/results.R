# print, summary, coef, confint and the like.

print.pylmtest_result <- function(x, ...) {
  cat(attr(x, "text"), "\n", sep = "")
  invisible(x)
}

# Objects saved before results had a common class have only these.
print.pylmtest_estimate <- print.pylmtest_result
print.pylmtest_diagnosis <- print.pylmtest_result

# As format_pvalue of pylmtest/core/display.py.
format_pvalue <- function(pvalue, is_bound) {
  if (is_bound) return(sprintf(if (pvalue < 0.5) "< %.2g" else "> %.4g", pvalue))
  sprintf(if (pvalue >= 0.001) "%.4f" else "%.2e", pvalue)
}

# R's own layout for an htest, with the p-value as every other result writes it.
print.pylmtest_test <- function(x, ...) {
  text <- paste(utils::capture.output(print(structure(x, class = "htest"), ...)), collapse = "\n")
  is_bound <- x$details$pvalue_is_bound
  pvalue <- paste0(if (!is_bound) "= ", format_pvalue(x$p.value, is_bound))
  cat(sub("(?s)(.*p-value\\s+)[=<]\\s+\\S+", paste0("\\1", pvalue), text, perl = TRUE), "\n", sep = "")
  invisible(x)
}

summary.pylmtest_table <- function(object, ...) object

summary.pylmtest_result <- function(object, ...) {
  parts <- list(result = object, coefficients = terms_table(object), overall = one_row(object))
  structure(parts, class = "pylmtest_summary")
}

summary.pylmtest_test <- summary.pylmtest_result

print.pylmtest_summary <- function(x, digits = 4, ...) {
  print(x$result)
  cat("\n")
  overall <- x$overall
  if (inherits(x$result, "pylmtest_test")) overall$pvalue <- format_pvalue(overall$pvalue, overall$pvalue_is_bound)
  print(overall, digits = digits, row.names = FALSE)
  if (inherits(x$result, "pylmtest_estimate")) {
    cat("\n")
    print(x$coefficients, digits = digits, row.names = FALSE)
  }
  invisible(x)
}

coef.pylmtest_result <- function(object, ...) {
  if (is.null(object[["coefficients"]])) c(d = object[["d"]]) else unlist(object[["coefficients"]])
}

coef.pylmtest_estimate <- coef.pylmtest_result

coef.pylmtest_test <- function(object, ...) object[["estimate"]]

coef.pylmtest_breaks <- function(object, ...) {
  stats::setNames(object$means, paste0("mean", seq_along(object$means)))
}

vcov.pylmtest_estimate <- function(object, ...) {
  terms <- names(stats::coef(object))
  values <- if (is.null(object[["covariance"]])) object$stderr^2 else unlist(object$covariance)
  matrix(values, length(terms), dimnames = list(terms, terms))
}

vcov.pylmtest_regression <- function(object, ...) {
  terms <- names(stats::coef(object))
  values <- vapply(do.call(c, lapply(object$covariance, as.list)), function(v) if (is.null(v)) Inf else v, 0)
  matrix(values, length(terms), dimnames = list(terms, terms))
}

# What the coefficients give, as for lm. The rows of newdata are the steps after the series' end.
predict.pylmtest_regression <- function(object, newdata = NULL, n.ahead = NULL, ...) {
  if (is.null(newdata) && is.null(n.ahead)) return(stats::fitted(object))
  request <- attr(object, "request")
  raw <- c(if (!is.null(newdata)) as_options(list(future_exog = newdata)), list(horizon = n.ahead))
  as.double(suppressWarnings(call_python("predict", request$options, raw = raw)))
}

nobs.pylmtest_result <- function(object, ...) object[["nobs"]]

nobs.pylmtest_estimate <- nobs.pylmtest_result

nobs.pylmtest_diagnosis <- function(object, ...) object$estimate$nobs

nobs.pylmtest_test <- function(object, ...) object$details$nobs

# The parameters are counted as in the fields aic and bic.
logLik.pylmtest_estimate <- function(object, ...) {
  if (is.null(object[["loglik"]])) fail("This estimator has no likelihood.")
  count <- round(object$aic / 2 + object$loglik)
  structure(object$loglik, df = count, nobs = object$nobs, class = "logLik")
}

residuals.pylmtest_regression <- function(object, ...) object$series - object$fitted

fitted.pylmtest_result <- function(object, ...) {
  if (is.null(object[["fitted"]])) fail("This result has no fitted values.")
  object$fitted
}

as_limits <- function(ends, terms, parm, level) {
  shares <- paste(format(50 * c(1 - level, 1 + level), trim = TRUE, digits = 3), "%")
  limits <- matrix(unlist(ends), ncol = 2, dimnames = list(terms, shares))
  if (is.null(parm)) limits else limits[parm, , drop = FALSE]
}

# The interval of dfa or wavelet_memory is about the estimate less its bias.
confint.pylmtest_estimate <- function(object, parm, level = 0.95, ...) {
  shift <- if (is.null(object[["corrected_d"]])) 0 else object$corrected_d - object$d
  stats::confint.default(object, parm, level) + shift
}

confint.pylmtest_diagnosis <- function(object, parm = NULL, level = 0.95, ...) {
  is_known <- isTRUE(all.equal(level, 1 - object$alpha))
  ends <- if (is_known) object$interval else ask_again(object, levels = level)$extras$interval
  as_limits(ends, "d", parm, level)
}

confint.pylmtest_regression <- function(object, parm = NULL, level = 0.95, ...) {
  table <- if (level == 0.95) object$table else ask_again(object, levels = level)$extras$table
  as_limits(table[c("lower", "upper")], table$term, parm, level)
}

confint.pylmtest_forecast <- function(object, parm = NULL, level = 0.95, ...) {
  ends <- ask_again(object, levels = level)$extras[c("lower", "upper")]
  as_limits(ends, format(labels_of(object$mean)), parm, level)
}

confint.pylmtest_breaks <- function(object, parm = seq_len(object$count), level = 0.95, ...) {
  if (level != 0.95) fail("The intervals for dates are at the level 0.95 only.")
  object$table[parm, c("lower", "date", "upper")]
}
