"""The covariances that the Gaussian simulators produce, against those of the R packages."""

import numpy as np

import pylmtest as lm
from pylmtest.core.references import CLOSED, Comparison, grid
from validation.against_r.distributions import POINTS


class _UnitShocks(np.random.Generator):
    """Hands out the rows of an identity matrix, so the draws are a root of their covariance."""

    def standard_normal(self, size):
        return np.eye(*size)


def _covariances(run, x, options):
    d, unit = options["d"], _UnitShocks(np.random.PCG64(0))
    if options.get("model") == "fgn":
        root = lm.simulate.fgn(x.size, d + 0.5, size=200, rng=unit)
    else:
        root = lm.simulate.arfima(x.size, d, size=200, rng=unit)
    return {"covariances": root @ root[0]}


def _simulator(method, package, counterpart, options):
    comparison = Comparison(
        f"pkg_{package}_covariances",
        {"covariances": CLOSED},
        options,
        counterpart,
        ours=_covariances,
        method=method,
    )
    POINTS[comparison.key] = lambda options: np.arange(16.0)
    return comparison


SIMULATOR_COMPARISONS = (
    _simulator("simulate.arfima", "fracdiff", "fracdiff::fracdiff.sim", grid(d=[-0.4, 0.2, 0.499])),
    _simulator(
        "simulate.fgn",
        "longmemo",
        "longmemo::ckFGN0, ckARMA0",
        grid(model=["fgn", "arfima"], d=[-0.4, 0.2, 0.499]),
    ),
)
