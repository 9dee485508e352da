# Data, laws, saved reports and the cross-check.

# Years, quarters and months make a ts, as R's users expect.
as_regular <- function(series) {
  times <- attr(series, "index")
  if (!inherits(times, "Date")) return(series)
  parts <- as.POSIXlt(times)
  months <- 12 * (parts$year + 1900) + parts$mon
  step <- unique(diff(months))
  if (length(step) != 1 || !step %in% c(1, 3, 12)) return(series)
  stats::ts(as.double(series), months[1] %/% step * step / 12, frequency = 12 / step)
}

# The series comes as a zoo, which can hold uneven times, and is then made as simple as it can be.
run_reader <- function(name, options) {
  value <- call_python(name, options, like = dated(numeric(), numeric()))
  if (is.data.frame(value)) return(value)
  times <- attr(value, "index")
  if (!is.numeric(times)) return(as_regular(value))
  step <- (times[length(times)] - times[1]) / (length(times) - 1)
  if (!isTRUE(all(abs(diff(times) - step) < 1e-6 * step))) return(value)
  if (times[1] == 0 && step == 1) as.double(value) else stats::ts(as.double(value), times[1], deltat = step)
}

dataset_names <- function() unlist(call_python("dataset_names", list()))

dataset_describe <- function(name) call_python("dataset_describe", list(name = name))

dataset_load <- function(name) run_reader("dataset_load", list(name = name))

plaw <- function(q, law, ..., lower.tail = TRUE) {
  call_python("law", list(law = law, at = q, what = if (lower.tail) "cdf" else "sf", ...))
}

qlaw <- function(p, law, ..., lower.tail = TRUE) {
  call_python("law", list(law = law, at = p, what = if (lower.tail) "ppf" else "isf", ...))
}

load_report <- function(file) {
  options <- list(path = normalizePath(file, mustWork = FALSE))
  as_result(call_python("load", options), "pylmtest_saved", "load", options)
}

verify <- function(report, x = NULL, exog = NULL, future_exog = NULL, crosscheck = FALSE) {
  given <- list(report = path.expand(report), x = x, exog = exog, future_exog = future_exog)
  options <- Filter(Negate(is.null), given)
  count <- if (is.list(x)) sum(!vapply(x, is_time, NA)) else NCOL(x)
  if (count > 1) options <- as_several(options)
  value <- call_python("verify", options, raw = if (crosscheck) this_session() else list())
  value$fields$fields <- NULL
  as_result(value, "pylmtest_saved", "verify", options)
}

as.data.frame.pylmtest_saved <- function(x, ...) x$table

# This very session is R's side of a cross-check, so rpy2 is not needed.
this_session <- function() {
  code <- call_python("reference_code", list())
  reference <- eval(str2lang(code$load), globalenv())(unlist(code$files))
  run <- function(name, x, given) {
    answer <- with_seed(1, function() do.call(reference, c(list(name, from_python(x)), from_python(given))))
    if (is.character(answer)) answer else lapply(answer, as.list)
  }
  list(version_of = eval(str2lang(code$version)), run = run)
}

run_crosscheck <- function(options) {
  value <- call_python("crosscheck", options, raw = this_session())
  value$fields$rows <- NULL
  as_result(value, "pylmtest_crosscheck", "crosscheck", options)
}

# arfima, arma, garch and sweep are other packages' names too. Their calls are handed on.
hand_on <- function(package, name, call, frame) {
  if (!requireNamespace(package, quietly = TRUE)) {
    fail("pylmtest's ", name, " takes other arguments; for ", package, "::", name, ", install ", package, ".")
  }
  call[[1]] <- call("::", as.name(package), as.name(name))
  eval(call, frame)
}

refuse_extras <- function(...) {
  if (...length()) fail("Unused arguments: ", toString(names(list(...))), ".")
}

sweep <- function(...) {
  is_method <- function(fun) {
    is.function(fun) || is.character(fun) && length(fun) == 1 || is.list(fun) && length(fun) && is.function(fun[[1]])
  }
  if (!...length() || !is_method(..1)) return(base::sweep(...))
  run_table("sweep", (function(fun, x, ...) list(fun = fun, x = x, ...))(...))
}
