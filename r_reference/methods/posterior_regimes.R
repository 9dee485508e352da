# Recurring regimes, from docs/methods/model-averaging.md.
# A pair is the regime of one value (`now`) with that of the value before it (`before`).

# The means of every 15 values in a row.
posterior_running_mean <- function(x) rowMeans(stats::embed(x, 15))

posterior_bimodality <- function(values) {
  moment <- function(power) mean((values - mean(values))^power)
  (moment(3)^2 / moment(2)^3 + 1) / (moment(4) / moment(2)^2)
}

# K-means clusters of the running mean, with a label for every value of the series.
posterior_clusters <- function(running, K) {
  centres <- stats::quantile(running, (seq_len(K) - 0.5) / K, names = FALSE)
  for (iteration in 1:100) {
    labels <- 1 + findInterval(running, (centres[-1] + centres[-K]) / 2)
    if (length(unique(labels)) < K) return(NULL)
    previous <- centres
    centres <- as.vector(tapply(running, labels, mean))
    if (all(centres == previous)) break
  }
  c(rep(labels[1], 7), labels, rep(labels[length(labels)], 7))
}

# The probabilities of the pairs when the path is known: a row for each value from the fourth on.
posterior_known_pairs <- function(path, pairs) {
  later <- 4:length(path)
  outer(path[later], pairs$now, "==") * outer(path[later - 1], pairs$before, "==")
}

# The M step. It also gives the density of each value under each pair.
posterior_switching_fit <- function(x, chances, pairs) {
  lagged <- stats::embed(x, 4)
  in_regime <- t(rowsum(t(chances), pairs$now))
  means <- colSums(in_regime * lagged[, 1]) / colSums(in_regime)
  deviations <- do.call(rbind, lapply(seq_len(nrow(pairs)), function(i) {
    cbind(lagged[, 1] - means[pairs$now[i]], lagged[, -1] - means[pairs$before[i]])
  }))
  if (anyNA(deviations)) return(NULL)
  products <- crossprod(deviations * c(chances), deviations)
  ar <- solve(products[-1, -1] + diag(1e-10, 3), products[-1, 1])
  errors <- matrix(deviations %*% c(1, -ar), nrow(lagged))
  deviation <- sqrt(sum(chances * errors^2) / nrow(lagged))
  counts <- matrix(colSums(chances), length(means)) # from the row's regime to the column's
  ending <- (rowSums(counts) - diag(counts) + 0.5) / (rowSums(counts) + 1)
  transition <- matrix(ending / (length(means) - 1), length(means), length(means))
  diag(transition) <- 1 - ending
  list(ar = ar, transition = transition, log_density = stats::dnorm(errors, sd = deviation, log = TRUE))
}

# The E step: Hamilton's filter, then a backward pass for the smoothed probabilities of the pairs.
posterior_hamilton <- function(fit, pairs) {
  K <- nrow(fit$transition)
  density <- pmax(exp(t(fit$log_density)), 1e-300) * c(fit$transition)
  filtered <- smoothed <- density
  regime <- rep(1 / K, K)
  log_likelihood <- 0
  for (t in seq_len(ncol(density))) {
    joint <- regime * density[, t]
    log_likelihood <- log_likelihood + log(sum(joint))
    filtered[, t] <- joint / sum(joint)
    regime <- .colSums(filtered[, t], K, K)
  }
  now <- pairs$now
  for (t in rev(seq_len(ncol(density)))) {
    smoothed[, t] <- filtered[, t] * (regime / (.colSums(filtered[, t], K, K) + 1e-300))[now]
    regime <- .rowSums(smoothed[, t], K, K)
  }
  list(log_likelihood = log_likelihood, chances = t(smoothed))
}

# The terms of K regimes, or none if the fit is dropped.
posterior_switching_terms <- function(data, variant, K, prior) {
  pairs <- expand.grid(before = seq_len(K), now = seq_len(K))
  clusters <- posterior_clusters(posterior_running_mean(data$x), K)
  if (is.null(clusters)) return(list())
  state <- list(log_likelihood = -Inf, chances = posterior_known_pairs(clusters, pairs))
  for (iteration in 1:100) {
    fit <- posterior_switching_fit(data$x, state$chances, pairs)
    if (is.null(fit)) return(list())
    previous <- state$log_likelihood
    state <- posterior_hamilton(fit, pairs)
    if (abs(state$log_likelihood - previous) < 1e-3) break
  }
  path <- max.col(t(rowsum(t(state$chances), pairs$now)), "first")
  path <- c(rep(path[1], 3), path)
  visits <- tabulate(rle(path)$values, K)
  stays <- tabulate(path, K) / visits
  if (sum(fit$ar) > 0.85 || any(visits == 0) || sum(visits) - 1 < K + 1 || any(stays < 15)) return(list())
  known <- posterior_known_pairs(path, pairs)
  knowing <- sum(known * posterior_switching_fit(data$x, known, pairs)$log_density)
  ratio <- data$tempering * min(0, state$log_likelihood - knowing)
  stay_priors <- sum(log(pmin(1, sqrt(2 * pi / visits) / log(data$n / 15))))
  posterior_terms(data, variant, data$cosines %*% outer(path, 2:K, ">="), log(prior) + ratio + stay_priors)
}

posterior_regime_terms <- function(data, variant) {
  if (posterior_bimodality(posterior_running_mean(data$x)) < 0.41) return(list())
  c(posterior_switching_terms(data, variant, 2, 0.6), posterior_switching_terms(data, variant, 3, 0.4))
}
