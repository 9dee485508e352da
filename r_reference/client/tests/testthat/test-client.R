test_that("a test is an htest with the textbook statistic", {
  result <- vs_test(Nile, lags = 0)
  sums <- cumsum(Nile - mean(Nile))
  expect_s3_class(result, "htest")
  expect_equal(result$statistic[[1]], var(sums) / (100 * var(Nile)))
  expect_equal(result$parameter, c(lags = 0))
  expect_output(print(result), "data:  Nile")
  skip_if_not_installed("broom")
  expect_equal(broom::tidy(result)$p.value, result$p.value)
})

test_that("every test and estimator runs with its defaults", {
  for (name in getNamespaceExports("pylmtest")) {
    method <- getExportedValue("pylmtest", name)
    if (identical(names(formals(method))[1], "n")) {
      expect_equal(dim(method(20, size = 2, rng = 1)), c(20, 2))
    } else if (any(c("run_test", "run_estimator") %in% all.names(body(method)))) {
      x <- if ("as_several" %in% all.names(body(method))) EuStockMarkets else Nile
      expect_output(print(suppressMessages(method(x))))
    }
  }
})

test_that("vectors, time series and columns agree", {
  expected <- kpss_test(as.integer(Nile))$statistic
  expect_equal(kpss_test(data.frame(flow = c(NA, Nile)))$statistic, expected)
  expect_equal(tsp(frac_diff(Nile, 0.3)), tsp(Nile))
  expect_equal(frac_diff(c(NA, 1, 2, 3), -1), c(NA, 1, 3, 6))
  skip_if_not_installed("zoo")
  expect_equal(kpss_test(zoo::zoo(rev(Nile), as.Date("2020-01-01") - 1:100))$statistic, expected)
})

test_that("estimates have coef, vcov and confint", {
  estimate <- local_whittle(Nile, bandwidth = 25, bounds = c(0, 1))
  expect_equal(estimate$asymptotic_stderr, 1 / 10)
  expect_equal(vcov(estimate)[[1]], estimate$stderr^2)
  expect_equal(confint(estimate)[[2]], coef(estimate)[["d"]] + qnorm(0.975) * estimate$stderr)
  expect_equal(rownames(confint(whittle(Nile, order = c(1, 0)))), c("d", "ar1"))
})

test_that("errors and warnings are plain R conditions", {
  expect_error(vs_test(rep(1, 50)), "^The series is constant", class = "pylmtest_error")
  expect_error(vs_test(factor(Nile)), "must be numeric")
  expect_error(vs_test(cbind(Nile, Nile)), "2 columns")
  expect_error(qu_test(Nile, prewhiten = NA), "is NA")
  expect_warning(vs_test(cumsum(Nile)), "looks integrated", class = "pylmtest_warning")
})

test_that("set.seed governs simulation, and diagnose writes a report", {
  draw <- function() {
    set.seed(1)
    arfima(50, d = 0.3, ar = 0.5)
  }
  expect_equal(draw(), draw())
  file <- tempfile(fileext = ".md")
  verdict <- diagnose(Nile, file = file)$verdict
  expect_equal(readLines(file, 1), paste("# Verdict:", verdict))
})

test_that("diagnose takes a report's file in fourth place, as in the first release", {
  file <- tempfile(fileext = ".md")
  verdict <- diagnose(Nile, 0.05, 0, file)$verdict
  expect_equal(readLines(file, 1), paste("# Verdict:", verdict))
})

test_that("notes are shown, and places are named as R names them", {
  expect_message(vs_test(c(NA, Nile)), "Missing values were trimmed")
  expect_error(vs_test(replace(as.double(Nile), 15, NA)), "first at position 15")
  expect_error(vs_test(replace(Nile, 15, NA)), "first at time 1885")
  skip_if_not_installed("zoo")
  days <- as.Date("2020-01-01") + c(1:50, 171:220)
  expect_message(vs_test(zoo::zoo(as.double(Nile), days)), "1 gap, the first after 2020-02-20")
})

test_that("a diagnosis names breaks and periods, and takes gaps", {
  expect_equal(unlist(diagnose(Nile, tests = FALSE)$breaks), 1898)
  expect_equal(unlist(diagnose(nottem, tests = FALSE)$periods), 12)
  expect_length(diagnose(nottem, period = NULL, tests = FALSE)$periods, 0)
  expect_equal(sum(unlist(diagnose(presidents, period = c(4, 16))$probabilities)), 1)
})

test_that("times of any class are checked, and labelled codes are missing", {
  twice <- c(1:50, 50:99)
  for (times in list(as.POSIXct("2020-01-01") + 3600 * twice, zoo::as.yearmon(twice / 12), twice)) {
    expect_error(vs_test(suppressWarnings(zoo::zoo(c(Nile), times))), "repeated")
  }
  coded <- structure(c(Nile, 99), class = "haven_labelled_spss", na_values = 99)
  expect_message(expect_equal(vs_test(coded)$statistic, vs_test(Nile)$statistic), "trimmed")
})

test_that("a fit has AIC and BIC, and a diagnosis is a table", {
  fit <- arfima_mle(Nile)
  expect_equal(c(AIC(fit), BIC(fit)), c(fit$aic, fit$bic))
  expect_error(AIC(gph(Nile)), "no likelihood")
  diagnosis <- diagnose(Nile)
  expect_equal(as.data.frame(diagnosis)$name, names(diagnosis$results))
})
