# What goes into a paper: reports, the methods paragraph, references and LaTeX tables.

require_result <- function(object, name) {
  if (!inherits(object, c("pylmtest_result", "pylmtest_test")) || inherits(object, "pylmtest_crosscheck")) {
    fail(
      name, " takes the result of a test, an estimator, an analysis or a table function, on one series.",
      if (is.data.frame(object)) " For a data frame, such as that of panel, use latex_table or write.csv."
    )
  }
}

lines_of <- function(text, class) structure(unlist(strsplit(text, "\n")), class = class)

save_report <- function(object, file) {
  require_result(object, "save_report")
  suppressMessages(ask_again(object, file))
  invisible(file)
}

methods_text <- function(object) {
  require_result(object, "methods_text")
  suppressMessages(ask_again(object))$methods
}

toBibtex.pylmtest_result <- function(object, ...) {
  file <- tempfile(fileext = ".bib")
  on.exit(unlink(file))
  entries <- lapply(list(object, ...), function(result) {
    strsplit(paste(readLines(save_report(result, file)), collapse = "\n"), "\n\n")
  })
  lines_of(paste(unique(unlist(entries)), collapse = "\n\n"), "Bibtex")
}

toBibtex.pylmtest_test <- toBibtex.pylmtest_result

toLatex.pylmtest_table <- function(object, ...) lines_of(object$latex, "Latex")

latex_table <- function(table, digits = 3) {
  if (!is.data.frame(table) || !length(table)) fail("latex_table takes a data frame with at least one column.")
  cells <- lapply(table, function(column) {
    text <- if (is.numeric(column) && !is.integer(column)) sprintf("%.*f", digits, column) else as.character(column)
    replace(text, is.na(column), "")
  })
  rows <- lapply(seq_len(nrow(table)), function(i) unname(lapply(cells, `[[`, i)))
  numeric <- as.integer(sum(cumprod(rev(vapply(table, is.numeric, NA))))) # These last columns are set right.
  raw <- list(header = as.list(names(table)), rows = rows, numeric = numeric)
  lines_of(call_python("latex_table", list(), raw = raw), "Latex")
}
