# The probabilities of diagnose(), from docs/methods/model-averaging.md, for a complete series that needs no preprocessing.
# It uses every frequency, and screens out no model. The files posterior_*.R hold the parts.

# `shortest` is the least length of a regime that heavy tails call for.
# `shifts_of` and `slopes_of` name the models whose dates are returned, or are "" for none.
# `tolerance` bounds each integral's error as a share of the total weight; lower it to check them.
ref_diagnose <- function(x, tempering = 1, shortest = 0, shifts_of = "level shifts", slopes_of = "broken trend",
                         tolerance = 0.001) {
  data <- posterior_data(as.numeric(x), tempering, shortest)
  steps <- posterior_search(data, "shifts")
  ramps <- posterior_search(data, "broken")
  terms <- do.call(c, lapply(seq_len(nrow(posterior_variants)), function(i) {
    variant <- as.list(posterior_variants[i, ])
    switch(variant$mean,
      constant = posterior_terms(data, variant),
      line = posterior_terms(data, variant, data$line),
      broken = posterior_dated_terms(data, variant, ramps),
      shifts = , jumps = posterior_dated_terms(data, variant, steps),
      regimes = posterior_regime_terms(data, variant)
    )
  }))
  terms <- posterior_refine(data, terms, tolerance)
  logs <- posterior_log_weights(terms)
  shares <- exp(logs - posterior_log_sum(logs))
  of_terms <- function(column) vapply(terms, function(term) term$variant[[column]], "")
  added <- function(groups, names) vapply(names, function(name) sum(shares[groups == name]), numeric(1))
  found <- list(
    models = added(of_terms("model"), unique(posterior_variants$model)),
    probabilities = added(posterior_verdicts[of_terms("verdict")], unname(posterior_verdicts))
  )
  dates_of <- function(model) posterior_reported_dates(data, terms[of_terms("model") == model], 10 * tolerance)
  c(found, lapply(Filter(nzchar, list(shift_dates = shifts_of, slope_dates = slopes_of)), dates_of))
}
