# The averages of the likelihood over the priors, by importance sampling on Halton's points.
# A term is one variant at one ARMA order with one set of regressors. Each starts on a few hundred
# points. Those whose error could move a probability then get more, where their posterior lies.

posterior_most_points <- 2^16

posterior_halton <- local({
  table <- NULL
  radical_inverse <- function(base) {
    values <- 0
    while (length(values) <= 2 * posterior_most_points) values <- c(outer(0:(base - 1), values, "+")) / base
    values[1 + seq_len(2 * posterior_most_points)]
  }
  function(rows, dimensions) {
    if (is.null(table)) table <<- sapply(c(2, 3, 5, 7, 11), radical_inverse)
    table[rows, seq_len(dimensions), drop = FALSE]
  }
})

# A proposal turns points of the unit cube into parameters, and has a log density.
# The first one is the prior, with more mass on its unlikely stretches.
posterior_wide_proposal <- function(priors) {
  wide <- lapply(priors, function(prior) {
    posterior_uniform(prior$edges, sqrt(prior$masses) / sum(sqrt(prior$masses)))
  })
  list(
    draw = function(cube) posterior_quantiles(wide, cube),
    log_density = function(points) posterior_log_density(wide, points)
  )
}

# Later ones are logistic along the axes of the weighted points so far. The fewer of those count,
# the more of the prior's own spread is kept.
posterior_fitted_proposal <- function(term) {
  moments <- stats::cov.wt(term$points, term$shares, method = "ML")
  spans <- vapply(term$priors, function(prior) diff(range(prior$edges)), numeric(1))
  spacing <- spans / term$drawn^(1 / length(spans))
  root <- 0.6 * chol(moments$cov + diag(spacing^2 * sum(term$shares^2), length(spans)))
  list(
    draw = function(cube) t(crossprod(root, t(stats::qlogis(cube))) + moments$center),
    log_density = function(points) {
      standard <- backsolve(root, t(points) - moments$center, transpose = TRUE)
      colSums(stats::dlogis(standard, log = TRUE)) - sum(log(diag(root)))
    }
  )
}

# Those of some points that the prior allows, with the log likelihood and the log posterior at each.
posterior_evaluate <- function(data, term, points) {
  colnames(points) <- names(term$priors)
  log_prior <- posterior_log_density(term$priors, points)
  points <- points[log_prior > -Inf, , drop = FALSE]
  if (nrow(points) == 0) return(list(points = points))
  f <- posterior_spectrum(data, term$variant, points)$f
  likelihood <- posterior_likelihood(data, term$variant, f, term$X)$log
  list(points = points, likelihood = likelihood, posterior = likelihood + log_prior[log_prior > -Inf])
}

# The parameters with the highest likelihood, by searching ever smaller boxes about the best point so far.
posterior_peak <- function(data, term, rounds) {
  best <- term$points[which.max(term$likelihood), , drop = FALSE]
  if (ncol(best) == 0) return(best)
  spans <- vapply(term$priors, function(prior) diff(range(prior$edges)), numeric(1))
  offsets <- cbind(0, (t(posterior_halton(1:48, ncol(best))) - 0.5) * spans)
  for (round in seq_len(rounds)) {
    tried <- posterior_evaluate(data, term, t(c(best) + 0.4 * 0.7^round * offsets))
    best <- tried$points[which.max(tried$likelihood), , drop = FALSE]
  }
  best
}

# Add points from one more proposal. All the points are weighted as draws from the mixture of the proposals.
posterior_sample <- function(data, term, proposal, count) {
  cube <- posterior_halton(term$drawn + seq_len(count), length(term$priors))
  new <- posterior_evaluate(data, term, proposal$draw(cube))
  proposal$count <- count
  intensity <- function(proposal, points) proposal$count * exp(proposal$log_density(points))
  earlier <- Reduce(`+`, lapply(term$proposals, intensity, new$points), numeric(nrow(new$points)))
  # rbind() would count NULL as a row where there are no parameters.
  term$points <- if (term$drawn == 0) new$points else rbind(term$points, new$points)
  term$intensity <- c(term$intensity, earlier) + intensity(proposal, term$points)
  term$likelihood <- c(term$likelihood, new$likelihood)
  term$posterior <- c(term$posterior, new$posterior)
  term$proposals <- c(term$proposals, list(proposal))
  term$drawn <- term$drawn + count
  logs <- term$posterior - log(term$intensity)
  term$log_average <- posterior_log_sum(logs)
  term$shares <- exp(logs - term$log_average)
  # The relative error that random points would have, which overstates that of evenly spread ones.
  # An average that rests on a handful of points may be far too low.
  squares <- sum(term$shares^2)
  term$error <- sqrt(max(0, squares - 1 / term$drawn)) * exp(8 * squares)
  if (term$variant$shape != "-") {
    peak <- posterior_peak(data, term, rounds = if (length(term$proposals) > 1) 10 else 0)
    term$log_shape <- posterior_shape(data, term$variant, term$X, peak)
  }
  term
}

# A term for each of a variant's ARMA orders. `log_prior` is the log of any further factor in their weights.
posterior_terms <- function(data, variant, X = NULL, log_prior = 0) {
  shares <- posterior_orders[[variant$orders]]
  lapply(which(shares > 0), function(i) {
    priors <- posterior_priors(variant, posterior_orders$p[i], posterior_orders$q[i], data$n)
    term <- list(
      variant = variant, X = X, priors = priors, drawn = 0, log_shape = 0,
      log_prior = log(variant$weight * shares[i]) + log_prior
    )
    count <- c(1, 64, 192, 384, 512, 1024)[length(priors) + 1]
    posterior_sample(data, term, posterior_wide_proposal(priors), count)
  })
}

posterior_log_weights <- function(terms, shaped = TRUE) {
  vapply(terms, function(term) term$log_prior + term$log_average + shaped * term$log_shape, numeric(1))
}

# Double the points of the least certain term, until no term's error exceeds `tolerance` of the total.
posterior_refine <- function(data, terms, tolerance) {
  while (length(terms) > 0) {
    logs <- posterior_log_weights(terms)
    errors <- vapply(terms, function(term) {
      if (term$drawn >= posterior_most_points || length(term$priors) == 0) return(0)
      rough_shape <- term$variant$shape != "-" && length(term$proposals) == 1
      max(term$error, rough_shape)
    }, numeric(1))
    errors <- errors * exp(logs - posterior_log_sum(logs))
    if (!any(errors > tolerance, na.rm = TRUE)) break
    worst <- which.max(errors)
    term <- terms[[worst]]
    terms[[worst]] <- posterior_sample(data, term, posterior_fitted_proposal(term), term$drawn)
  }
  terms
}
