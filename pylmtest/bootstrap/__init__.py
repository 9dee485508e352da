"""P-values by simulation: given a statistic and a null model, draws from its law."""
