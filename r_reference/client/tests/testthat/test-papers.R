test_that("a data frame becomes a tabular in which text stays text", {
  table <- data.frame(`a_b` = c("5% & $", NA), n = 1:2, d = c(0.12345, NA), check.names = FALSE)
  lines <- latex_table(table, 2)
  expect_equal(lines[1], "\\begin{tabular}{lrr}")
  expect_true(all(c("a\\_b & n & d \\\\", "5\\% \\& \\$ & 1 & 0.12 \\\\", " & 2 &  \\\\") %in% lines))
  expect_error(save_report(table, tempfile(fileext = ".tex")), "latex_table")
})

test_that("a result gives its methods, and its references once each", {
  test <- suppressMessages(vs_test(Nile))
  expect_match(methods_text(test), "100 values.*V/S test")
  entries <- grep("^@", toBibtex(test, test, gph(Nile)), value = TRUE)
  expect_false(anyDuplicated(entries) > 0)
  expect_true(any(grepl("Geweke", entries)) && any(grepl("Giraitis", entries)))
})
