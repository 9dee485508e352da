"""The null distributions of the tests, each with ``sf``, ``cdf``, ``isf`` and ``ppf``.

No probability is clipped to a printed table. docs/methods/p-values.md gives the method and the
measured error of each distribution.
"""

from pylmtest.distributions.base import Distribution
from pylmtest.distributions.named import (
    dfgls,
    dickey_fuller,
    differenced_kpss,
    differenced_pp,
    epoch,
    kpss,
    lobato_robinson,
    qu,
    rs,
    split_sample,
    vs,
    weighted_chi_square,
)
from pylmtest.distributions.with_trim import mean_break, persistence_break, zivot_andrews

# The name under which the class was first released.
Law = Distribution

__all__ = [
    "Distribution",
    "Law",
    "dfgls",
    "dickey_fuller",
    "differenced_kpss",
    "differenced_pp",
    "epoch",
    "kpss",
    "lobato_robinson",
    "mean_break",
    "persistence_break",
    "qu",
    "rs",
    "split_sample",
    "vs",
    "weighted_chi_square",
    "zivot_andrews",
]
