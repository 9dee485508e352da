"""Periodograms, the discrete cosine transform, Whittle likelihoods and scaling plots."""
