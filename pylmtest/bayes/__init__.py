"""Bayesian model averaging: the table of models, their likelihood, and the posterior.

A model is a mean plus ARFIMA noise, and supports one verdict, such as "long memory". It has one or
more variants, which differ in their mean, their noise or their innovations. A fit is one variant
with one ARMA order and one set of break dates. Its mass is its prior probability times its marginal
likelihood, so that normalising the masses gives the posterior probabilities.

The likelihood is Whittle's, for the series' discrete cosine transform (DCT), with neighbouring
frequencies pooled into bands. docs/methods/model-averaging.md describes the method.
"""
