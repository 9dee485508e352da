"""The likelihood of the manual, written out with a term for each coefficient."""

from types import SimpleNamespace

import numpy as np
from scipy import stats


def cosines(n):
    return np.sqrt(2 / n) * np.cos(np.pi * np.outer(np.arange(1, n), np.arange(n) + 0.5) / n)


def stated(x, f=1.0, own=(), given=(), scale=1.0, a=1.0, w=1.0):
    """The log likelihood of x under the spectrum f, with the weights a and the power w.

    The ``own`` regressors have Cauchy priors of ``scale`` noise deviations, and the ``given`` flat.
    """
    n, first = x.size, len(given)
    f, a, basis = f * np.ones(n - 1), a * np.ones(n - 1), cosines(n)
    c, design = basis @ x, basis @ np.reshape([*given, *own], (-1, n)).T
    k, count, gram = design.shape[1], a.sum(), design.T * (a / f) @ design
    b = np.linalg.solve(gram, design.T @ (a * c / f))
    squares = np.sum(a * (c - design @ b) ** 2 / f)
    plain = -w / 2 * (a @ np.log(f) + count * np.log(squares))
    s2 = squares / (count - k)
    v = s2 * np.linalg.inv(gram) / w
    widths = np.sqrt(scale**2 * f.mean() * s2 + v.diagonal())
    log = plain + (k * np.log(2 * np.pi) + np.linalg.slogdet(v)[1]) / 2
    log += stats.cauchy.logpdf(b, scale=widths)[first:].sum() if len(own) else 0
    size = np.sqrt(np.sum((design[:, first:] @ b[first:]) ** 2) / ((n - 1) * f.mean() * s2))
    non_local = 4 * np.log(min(1, size / min(0.3, 6 / np.sqrt(n)))) if len(own) else 0
    return SimpleNamespace(log=log, b=b, size=size, non_local=non_local)
