# Each result in base graphics. The colours are Okabe and Ito's.

blue <- "#0072B2"
red <- "#D55E00"

# The caller's own graphical arguments win.
draw <- function(x, y, defaults, ...) {
  do.call(graphics::plot, c(list(quote(x), quote(y)), utils::modifyList(c(defaults, bty = "l"), list(...))))
}

draw_series <- function(series, defaults, ...) {
  draw(labels_of(series), as.double(series), c(defaults, type = "l", col = blue, xlab = "time", ylab = "value"), ...)
}

add_line <- function(series, ...) graphics::lines(labels_of(series), as.double(series), col = red, ...)

draw_periodogram <- function(values, d, count, main, ...) {
  values <- values[!is.na(values)]
  j <- seq_len(length(values) %/% 2)
  angles <- 2 * pi * j / length(values)
  power <- Mod(stats::fft(values - mean(values)))[j + 1]^2 / (2 * pi * length(values))
  look <- list(log = "xy", pch = 20, cex = 0.5, col = "grey55", xlab = "frequency", ylab = "periodogram", main = main)
  draw(angles[power > 0], power[power > 0], look, ...)
  used <- j <= count
  shape <- (2 * sin(angles[used] / 2))^(-2 * d)
  graphics::lines(angles[used], shape * mean(power[used] / shape), col = red, lwd = 2)
}

plot.pylmtest_diagnosis <- function(x, ...) {
  old <- graphics::par(mfrow = c(2, 2), mar = c(4, 4, 2.5, 1), cex.main = 1)
  on.exit(graphics::par(old))
  draw_series(x$series, list(main = paste("Verdict:", x$verdict)), ...)
  add_line(x$level, lwd = 2)
  graphics::abline(v = x$breaks, lty = 2)
  graphics::abline(v = x$slope_breaks, lty = 3)
  shares <- rev(unlist(x$probabilities))
  graphics::par(mar = c(4, 10, 2.5, 1))
  graphics::barplot(
    shares, horiz = TRUE, las = 1, xlim = 0:1, border = NA, main = "Probabilities",
    col = ifelse(names(shares) == x$verdict, blue, "grey60")
  )
  graphics::par(mar = c(4, 4, 2.5, 1))
  # A diagnosis saved by an earlier release has no residuals, and is on the raw scale.
  left <- if (is.null(x[["residuals"]])) as.double(x$adjusted) - as.double(x$level) else as.double(x$residuals)
  found <- stats::acf(left, plot = FALSE)
  draw(found$lag[-1], found$acf[-1], list(
    type = "h", col = blue, xlab = "lag", ylab = "autocorrelation", ylim = range(0, found$acf[-1]),
    main = "Autocorrelations about the level"
  ))
  graphics::abline(h = 0)
  draw_periodogram(left, x$d, length(left)^0.65, "Periodogram about the level")
  invisible(x)
}

plot.pylmtest_estimate <- function(x, ...) {
  main <- sprintf("%s: d = %.2f", x$title, x$d)
  if (is.null(x[["fluctuations"]])) {
    count <- if (is.null(x$parameters$bandwidth)) x$nobs^0.65 else x$parameters$bandwidth
    draw_periodogram(as.double(input_of(x)), x$d, count, main, ...)
  } else {
    scales <- unlist(x$scales)
    sizes <- unlist(x$fluctuations)
    draw(scales, sizes, list(log = "xy", pch = 19, col = blue, xlab = "scale", ylab = "fluctuation", main = main), ...)
    line <- scales^(x$d + (x$name == "dfa") / 2) # DFA sums the series first.
    weights <- scales^-(x$name != "dfa")
    graphics::lines(scales, line * exp(stats::weighted.mean(log(sizes / line), weights)), col = red, lwd = 2)
  }
  invisible(x)
}

plot.pylmtest_test <- function(x, ...) {
  request <- attr(x, "request")
  run_plot("plot_null_density", c(list(test = getExportedValue("pylmtest", request$name)), request$options))
  invisible(x)
}

plot.pylmtest_breaks <- function(x, ...) {
  draw_series(x$series, list(main = strsplit(attr(x, "text"), "\n")[[1]][1]), ...)
  times <- labels_of(x$series)[!is.na(as.double(x$series))]
  graphics::segments(times[c(1, x$break_after + 1)], x$means, times[c(x$break_after, length(times))], col = red, lwd = 2)
  if (x$count > 0) {
    box <- graphics::par("usr")
    graphics::rect(x$table$lower, box[3], x$table$upper, box[4], col = grDevices::adjustcolor("grey40", 0.25), border = NA)
    graphics::abline(v = x$dates, lty = 2)
  }
  invisible(x)
}

plot.pylmtest_regression <- function(x, ...) {
  draw_series(x$series, list(main = "The series and its fit"), ...)
  add_line(x$fitted, lwd = 2)
  invisible(x)
}

plot.pylmtest_forecast <- function(x, ...) {
  ahead <- as.data.frame(x)
  shown <- utils::tail(seq_along(x$x), max(100, 5 * nrow(ahead)))
  limits <- list(
    xlim = range(labels_of(x$x)[shown], ahead$time),
    ylim = range(as.double(x$x)[shown], ahead$lower, ahead$upper, na.rm = TRUE)
  )
  draw_series(x$x, c(limits, main = x$method), ...)
  for (i in rev(seq_along(x$level))) {
    band <- c(as.double(x$lower[, i]), rev(as.double(x$upper[, i])))
    graphics::polygon(c(ahead$time, rev(ahead$time)), band, col = grDevices::adjustcolor(red, 0.25), border = NA)
  }
  add_line(x$mean, lwd = 2, type = if (nrow(ahead) > 1) "l" else "p")
  invisible(x)
}
