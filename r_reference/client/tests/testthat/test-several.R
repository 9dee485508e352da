prices <- log(EuStockMarkets)
sizes <- abs(diff(prices))

test_that("joint_whittle gives named estimates with their covariance", {
  fit <- joint_whittle(sizes[, c("DAX", "FTSE")], bandwidth = 133)
  expect_equal(coef(fit), c(DAX = 0.28100, FTSE = 0.25559), tolerance = 1e-4)
  expect_equal(sqrt(diag(vcov(fit))), fit$stderr)
  expect_equal(unname(confint(fit)[, 1]), fit$table$d_lower)
  expect_equal(broom::tidy(fit)$term, c("DAX", "FTSE"))
})

test_that("a matrix, a data frame and a list give the same rank", {
  bare <- matrix(prices, ncol = 4)
  for (x in list(prices, bare, as.data.frame(prices), lapply(1:4, function(j) prices[, j]))) {
    found <- cointegration_rank(x, d = 1, bandwidth = 63)
    expect_equal(found$eigenvalues, c(2.99314, 0.41064, 0.34104, 0.25519), tolerance = 1e-5)
    expect_equal(found$rank, 1)
  }
})

test_that("the two tests are htests, and series are aligned by their times", {
  smi <- prices[, "SMI"]
  test <- cointegration_test(prices[, "DAX"], smi, regression_bandwidth = 25)
  expect_s3_class(test, "htest")
  expect_equal(test$estimate[["smi"]], 0.8212143, tolerance = 1e-6)
  expect_message(later <- cointegration_test(prices[, "DAX"], window(smi, 1993)), "covered by all")
  expect_equal(nobs(later), length(window(smi, 1993)))
  expect_named(equal_memory_test(prices)$estimate, colnames(prices))
  expect_error(equal_memory_test(cbind(a = smi, b = 2 * smi)), "collinear")
})

test_that("the report runs on the Treasury yields, and is saved and verified", {
  yields <- dataset_load("treasury")
  file <- tempfile(fileext = ".json")
  found <- cointegration(yields, n_resamples = 199, file = file)
  expect_equal(broom::glance(found)$conclusion, "cointegrated")
  expect_length(residuals(found), 558)
  expect_true(verify(file, yields)$ok)
})
