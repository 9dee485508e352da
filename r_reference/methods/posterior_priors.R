# The tables of docs/methods/model-averaging.md, and the prior of each variant's noise parameters.

posterior_verdicts <- c(
  short = "short memory", anti = "antipersistent", long = "long memory",
  spurious = "spurious long memory", nonstationary = "nonstationary"
)

# The page's "ARMA terms" are split in two: the prior of the order, and that of the coefficients.
posterior_variants <- read.table(header = TRUE, na.strings = "", text = "
  model                        verdict       weight mean     d          orders arma   component  size         shape
  'short memory'               short         0.26   constant 0          free   free   -          -            -
  'slow short memory in noise' short         0.002  constant 0          simple others slow_ar    usual        -
  'short memory with a slight drift' short   0.015  constant 0          few    free   smooth     0.03_to_0.15 -
  'cycle in noise'             short         0.01   constant 0          few    free   cycle      0.5_to_10    -
  'antipersistence'            anti          0.16   constant negative   mixed  others -          -            -
  'long memory'                long          0.13   constant long       mixed  others -          -            -
  'long memory'                long          0.003  constant long       simple others cycle      0.5_to_10    -
  'long memory in noise'       long          0.01   constant long       simple others fractional usual        -
  'long memory in noise'       long          0.006  constant 0.5_to_0.8 simple others fractional 0.25_to_1    -
  'long memory with shifts'    long          0.007  shifts   long       simple brief  -          -            -
  'level shifts'               spurious      0.18   shifts   0          mild   brief  -          -            -
  'recurring regimes'          spurious      0.015  regimes  0          mild   brief  -          -            -
  'wandering level'            spurious      0.003  constant 0          simple others walk       0.25_to_1    -
  'smooth trend'               spurious      0.045  constant 0          mild   others smooth     usual        up_and_down
  'smooth trend'               spurious      0.001  constant 0          mild   others smooth     2.5_to_100   up_and_down
  'piecewise linear level'     spurious      0.005  broken   0          mild   others -          -            up_and_down
  'straight line'              nonstationary 0.02   line     0          mild   others -          -            -
  'straight line'              nonstationary 0.005  line     long       simple others -          -            -
  'broken trend'               nonstationary 0.02   broken   0          mild   others -          -            one_way
  'dominant trend'             nonstationary 0.025  constant 0          mild   others smooth     usual        one_way
  'dominant trend'             nonstationary 0.005  constant 0          mild   others smooth     2.5_to_100   one_way
  'd above 1/2'                nonstationary 0.06   constant high       mild   others -          -            -
  'd above 1/2'                nonstationary 0.015  line     high       simple others -          -            -
  'd above 1/2'                nonstationary 0.005  jumps    high       simple others -          -            -
  'd above 1/2'                nonstationary 0.015  constant 0.5_to_1.3 simple others fractional mostly_large -
  'unit root'                  nonstationary 0.09   constant 1          mild   others -          -            -
  'unit root'                  nonstationary 0.03   line     1          mild   others -          -            -
  'unit root'                  nonstationary 0.005  jumps    1          simple others -          -            -")

posterior_orders <- data.frame(
  p = c(0, 1, 0, 1, 2, 2, 3),
  q = c(0, 0, 1, 1, 0, 1, 0),
  free = c(0.2, 0.3, 0.1, 0.16, 0.18, 0.03, 0.03),
  few = c(0.4, 0.3, 0, 0.3, 0, 0, 0),
  mild = c(0.3, 0.25, 0.15, 0.15, 0.15, 0, 0),
  mixed = c(0.15, 0.25, 0.2, 0.2, 0.2, 0, 0),
  simple = c(0.6, 0.4, 0, 0, 0, 0, 0)
)

# Uniform between neighbouring edges. A positive `threshold` makes the prior non-local.
posterior_uniform <- function(edges, masses = 1, threshold = 0) {
  list(edges = edges, masses = masses, threshold = threshold)
}

posterior_arma_priors <- list(
  free = list(
    first = posterior_uniform(c(-0.99, -0.85, 0, 0.85, 0.95, 0.99, 0.999), c(0.01, 0.22, 0.61, 0.11, 0.04, 0.01)),
    later = posterior_uniform(c(-0.99, -0.75, 0.3, 0.7), c(0.05, 0.8, 0.15)),
    theta = posterior_uniform(c(-0.95, -0.8, 0.99), c(0.02, 0.98))
  ),
  brief = list(
    first = posterior_uniform(c(-0.99, -0.55, 0.55, 0.85), c(0.05, 0.86, 0.09)),
    later = posterior_uniform(c(-0.99, -0.35, 0.25), c(0.12, 0.88))
  ),
  others = list(
    first = posterior_uniform(c(-0.99, -0.55, 0.55, 0.85, 0.999), c(0.05, 0.85, 0.09, 0.01)),
    later = posterior_uniform(c(-0.99, -0.35, 0.25, 0.6), c(0.12, 0.85, 0.03)),
    theta = posterior_uniform(c(-0.99, -0.8, -0.55, 0.55, 0.99), c(0.01, 0.06, 0.85, 0.08))
  )
)
posterior_arma_priors$brief$theta <- posterior_arma_priors$others$theta

posterior_range <- function(name) as.numeric(strsplit(name, "_to_")[[1]])

# NULL where d is fixed.
posterior_d_prior <- function(name, n) {
  threshold <- min(0.2, 1.25 / log(n))
  switch(name,
    "0" = , "1" = NULL,
    negative = posterior_uniform(c(-1.1, -0.5, 0), c(0.15, 0.85), threshold),
    long = posterior_uniform(c(0, 0.5), 1, threshold),
    high = posterior_uniform(c(0.5, 0.7, 1.3, 1.5, 2.2), c(0.12, 0.76, 0.08, 0.04)),
    posterior_uniform(posterior_range(name))
  )
}

posterior_cut_off <- function(prior, top) {
  edges <- unique(pmin(prior$edges, top))
  masses <- diff(edges) * head(prior$masses / diff(prior$edges), length(edges) - 1)
  posterior_uniform(edges, masses / sum(masses))
}

# The priors of a variant's parameters at one ARMA order, by name.
posterior_priors <- function(variant, p, q, n) {
  log_uniform <- function(edges, masses = 1) posterior_uniform(log(edges), masses)
  arma <- posterior_arma_priors[[variant$arma]]
  partials <- list(
    partial1 = posterior_cut_off(arma$first, max(0.85, 1 - 10 / n)), partial2 = arma$later, partial3 = arma$later
  )
  component <- switch(variant$component,
    slow_ar = list(log_time = log_uniform(c(5, max(10, n / 25)))),
    smooth = list(log_turns = log_uniform(c(1, 6))),
    cycle = list(log_period = log_uniform(c(4, n / 6)), log_cycles = log_uniform(c(0.3, 4)))
  )
  size <- switch(variant$size,
    "-" = NULL,
    usual = log_uniform(c(0.25, 2.5)),
    mostly_large = log_uniform(c(0.25, 1, 10), c(0.1, 0.9)),
    log_uniform(posterior_range(variant$size))
  )
  rest <- list(theta = if (q > 0) arma$theta, log_size = size)
  Filter(Negate(is.null), c(list(d = posterior_d_prior(variant$d, n)), partials[seq_len(p)], rest, component))
}

posterior_density <- function(prior, at) {
  heights <- c(0, prior$masses / diff(prior$edges), 0)
  height <- function(at) heights[findInterval(at, prior$edges) + 1]
  d0 <- prior$threshold
  if (d0 == 0) return(height(at))
  # The factor averages 1/9 between 0 and the threshold, on whichever side the prior lies.
  lost <- 8 / 9 * d0 * sum(height(c(-d0, d0) / 2))
  height(at) * pmin(1, abs(at) / d0)^8 / (1 - lost)
}

# The log density of independent priors, at each row of `points`.
posterior_log_density <- function(priors, points) {
  total <- numeric(nrow(points))
  for (i in seq_along(priors)) total <- total + log(posterior_density(priors[[i]], points[, i]))
  total
}

# Turn points of the unit cube into parameters, by the quantiles of priors without their non-local factors.
posterior_quantiles <- function(priors, cube) {
  for (i in seq_along(priors)) {
    cube[, i] <- stats::approx(c(0, cumsum(priors[[i]]$masses)), priors[[i]]$edges, cube[, i], rule = 2)$y
  }
  colnames(cube) <- names(priors)
  cube
}

posterior_median_d <- function(variant, n) {
  prior <- posterior_d_prior(variant$d, n)
  if (is.null(prior)) as.numeric(variant$d) else c(posterior_quantiles(list(prior), cbind(0.5)))
}
