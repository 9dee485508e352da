spiked <- replace(Nile, 60, 20000)

calls_in <- function(text) unlist(regmatches(text, gregexpr("[\\w.]+(\\((?:[^()]|(?1))*\\))", text, perl = TRUE)))

test_that("every call that any model's advice names runs in R", {
  in_r <- python_client()$IN_R
  advice <- vapply(reticulate::import("pylmtest.bayes.models")$MODELS, function(model) in_r$text(model$advice), "")
  calls <- unique(calls_in(c(advice, diagnose(Nile, tests = FALSE)$advice)))
  expect_true(all(c('regress(x, trend = "ct")', "diagnose(diff(x))", "forecast(x, horizon = 12)") %in% calls))
  for (call in calls) expect_s3_class(eval(str2lang(call), list(x = treering[1:300])), "pylmtest_result")
})

test_that("text, notes, errors and reports are in R, and JSON is not", {
  found <- diagnose(spiked, tests = FALSE)
  wanted <- 'outliers\\s+=\\s+"keep"'
  expect_match(toString(found$notes), wanted)
  expect_output(print(found), wanted)
  expect_output(print(find_breaks(spiked)), wanted)
  expect_match(panel(diagnose, list(a = spiked), tests = FALSE)$notes, wanted)
  expect_error(find_breaks(Nile, weigh = FALSE), "weigh = FALSE")
  expect_message(vs_test(lh, rng = 1), 'method = "bootstrap"')
  saved <- function(suffix) paste(readLines(save_report(found, tempfile(fileext = suffix))), collapse = " ")
  for (suffix in c(".html", ".md", ".tex", ".txt")) expect_match(saved(suffix), "horizon\\s+=\\s+12")
  expect_match(saved(".md"), "diagnose(x, alpha = 0.05, rng = 0, tests = FALSE)", fixed = TRUE)
  expect_match(saved(".json"), "forecast(x, horizon=12)", fixed = TRUE)
})

test_that("outliers and changes of slope are labels, and the new series are series", {
  for (found in list(diagnose(spiked, tests = FALSE), find_breaks(spiked), forecast(spiked, 1))) {
    expect_identical(found$outliers, 1930)
  }
  expect_length(find_breaks(spiked, outliers = "keep")$outliers, 0)
  found <- diagnose(AirPassengers, tests = FALSE, scale = "log")
  expect_equal(found$scale, "log")
  expect_type(found$plausible, "character")
  for (series in list(found$seasonally_adjusted, residuals(found))) expect_equal(tsp(series), tsp(AirPassengers))
  skip_if_not_installed("zoo")
  set.seed(1)
  values <- rnorm(200) + 0.02 * 1:200 + 0.2 * pmax(1:200 - 100, 0) + 80 * (1:200 == 50)
  for (times in list(as.Date("2020-01-01") + 1:200, zoo::as.yearmon(2000 + 1:200 / 12))) {
    found <- diagnose(zoo::zoo(values, times), tests = FALSE, scale = "raw")
    expect_equal(found$outliers, times[50])
    expect_true(found$slope_breaks > times[90] && found$slope_breaks < times[110])
    expect_s3_class(found$slope_breaks, class(times))
  }
})

test_that("a diagnosis is forecast with its settings, unless others are given", {
  found <- diagnose(nottem, period = NULL, tests = FALSE, scale = "sqrt", outliers = "keep")
  ahead <- forecast(found, 3, level = c(80, 95))
  direct <- forecast(nottem, 3, level = c(80, 95), period = NULL, scale = "sqrt", outliers = "keep")
  for (name in c("mean", "upper", "parameters")) expect_equal(ahead[[name]], direct[[name]])
  expect_equal(confint(ahead), confint(direct))
  expect_equal(forecast(found, 1, period = "auto", scale = "raw")$parameters[c("period", "scale")], list(period = "auto", scale = "raw"))
  expect_equal(ahead$method, sprintf("Bayesian model averaging (most probable model: %s)", ahead$model))
})

test_that("p-values are written as in Python", {
  python <- reticulate::import("pylmtest.core.display")$format_pvalue
  for (pvalue in c(0, 1.452e-5, 1 / 3334, 0.001, 0.005, 0.02, 0.9995, 1)) {
    for (is_bound in c(FALSE, TRUE)) expect_equal(format_pvalue(pvalue, is_bound), python(pvalue, is_bound))
  }
  minima <- dataset_load("nile")
  expect_output(print(vs_test(minima)), "lags = 8, p-value = 1.45e-05\n")
  floored <- vs_test(minima, method = "bootstrap", n_resamples = 19, rng = 1)
  expect_output(print(floored), "p-value\\s+< 0.05\n")
  expect_output(print(summary(floored)), "< 0.05 +TRUE")
})
