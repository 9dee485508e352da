# The methods for several series.

# An option named x must be one series, so several cross to Python as data.
as_several <- function(options) {
  names(options)[names(options) == "x"] <- "data"
  options
}

run_several <- function(name, class, options, file = NULL) {
  options <- seeded(as_several(options))
  as_result(call_python(name, options, file), class, name, options)
}

run_joint <- function(options) {
  found <- run_several("joint_whittle", "pylmtest_joint", options)
  found$d <- unlist(found$d)
  found$stderr <- unlist(found$stderr)
  for (name in c("covariance", "long_run_correlation")) {
    found[[name]] <- matrix(unlist(found[[name]]), length(found$d), dimnames = rep(list(names(found$d)), 2))
  }
  found
}

run_rank <- function(options) {
  found <- run_several("cointegration_rank", "pylmtest_rank", options)
  found$table <- data.frame(eigenvalue = found$eigenvalues, is_zero = rev(seq_along(found$eigenvalues)) <= found$rank)
  found
}

run_cointegration <- function(options, file) {
  found <- run_several("cointegration", "pylmtest_cointegration", options, file)
  found$coefficients <- unlist(found$test$coefficients)
  found$nobs <- found$test$nobs
  found
}

# A lone regressor has no column name, so it takes that of its argument.
run_cointegration_test <- function(options, y_name, x_name) {
  if (is.null(dim(options$x)) && !is.list(options$x)) options$x <- stats::setNames(list(options$x), x_name)
  run_test("cointegration_test", as_several(options), paste(y_name, "on", x_name))
}

coef.pylmtest_joint <- function(object, ...) object$d

vcov.pylmtest_joint <- function(object, ...) object$covariance

# The 95% interval is a normal one, so its half-width gives that at any level.
confint.pylmtest_joint <- function(object, parm = NULL, level = 0.95, ...) {
  margin <- (object$table$d_upper - object$d) * stats::qnorm((1 + level) / 2) / stats::qnorm(0.975)
  as_limits(list(object$d - margin, object$d + margin), names(object$d), parm, level)
}

residuals.pylmtest_cointegration <- function(object, ...) object$residuals

plot.pylmtest_cointegration <- function(x, ...) {
  draw_series(x$residuals, list(main = paste("Residuals:", x$conclusion), ylab = x$table$series[1]), ...)
  graphics::abline(h = 0, col = "grey55")
  invisible(x)
}
