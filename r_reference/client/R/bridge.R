# Calls into Python. Errors and warnings come back as plain R conditions.

signal <- function(kind, message) {
  structure(list(message = message, call = NULL), class = c(paste0("pylmtest_", kind), kind, "condition"))
}

python_client <- function() {
  tryCatch(reticulate::import("pylmtest.r.client"), error = function(e) {
    stop(signal("error", paste0(
      "The Python package pylmtest could not be loaded. Before its first use, set ",
      "RETICULATE_PYTHON to the Python that has it, such as .venv/bin/python. (",
      conditionMessage(e), ")"
    )))
  })
}

# A numeric vector, a ts, a zoo or xts object, or a table of one column.
as_values <- function(x) {
  if (NCOL(x) != 1) {
    stop(signal("error", sprintf("Expected one series, but x has %d columns.", NCOL(x))))
  }
  if (is.data.frame(x)) x <- x[[1]]
  if (!(is.numeric(x) || is.logical(x)) || !is.null(attr(x, "oclass"))) {
    stop(signal("error", sprintf("x must be numeric; it has class %s.", class(x)[1])))
  }
  as_parts(x)
}

# The bare values, with the attributes that say what they mean. Python does the rest.
as_parts <- function(x) {
  kept <- c("class", "tsp", "index", "tclass", ".indexCLASS", "tzone", "na_values", "na_range")
  known <- attributes(x)[intersect(names(attributes(x)), kept)]
  attributes(x) <- NULL
  list(values = as.list(if (is.character(x)) x else as.double(x)), attributes = lapply(known, as_parts))
}

as_option <- function(value) {
  # reticulate would turn a logical NA into True.
  if (is.atomic(value) && anyNA(value)) stop(signal("error", "An option is NA."))
  if (is.matrix(value)) {
    lapply(seq_len(nrow(value)), function(row) as.list(value[row, ]))
  } else if (is.numeric(value)) {
    as.double(value)
  } else {
    value
  }
}

# With no seed given, one is drawn from R's generator, so that set.seed() works as usual.
call_python <- function(name, options, x = NULL, file = NULL) {
  is_random <- "rng" %in% names(options) && !identical(options$method, "asymptotic")
  if (is_random && is.null(options$rng)) options$rng <- sample.int(.Machine$integer.max, 1)
  arguments <- lapply(options, as_option)
  if (!is.null(x)) arguments$x <- x
  answer <- python_client()$call(name, arguments, if (!is.null(file)) path.expand(file))
  if (!is.null(answer$error)) stop(signal("error", answer$error))
  for (message in answer$warnings) warning(signal("warning", message))
  # An htest has no place to print its notes.
  if (!is.null(answer$value$htest)) {
    for (note in setdiff(unlist(answer$value$fields$notes), unlist(answer$warnings))) {
      message("Note: ", note)
    }
  }
  answer$value
}

run_test <- function(name, x, data_name, options) {
  value <- call_python(name, options, as_values(x))
  htest <- c(lapply(value$htest, unlist), list(data.name = data_name))
  structure(c(htest, list(details = value$fields)), class = "htest")
}

run_estimator <- function(name, x, options) {
  value <- call_python(name, options, as_values(x))
  structure(value$fields, text = value$text, class = "pylmtest_estimate")
}

run_diagnose <- function(x, options, file) {
  value <- call_python("diagnose", options, as_values(x), file)
  structure(value$fields, text = value$text, class = "pylmtest_diagnosis")
}

run_filter <- function(x, options) {
  values <- unlist(call_python("frac_diff", options, as_values(x))$values)
  x[] <- replace(values, is.nan(values), NA)
  x
}

run_simulator <- function(name, options) {
  value <- call_python(name, options)
  if (length(value$dim) == 2) matrix(unlist(value$values), value$dim[[1]]) else unlist(value$values)
}
