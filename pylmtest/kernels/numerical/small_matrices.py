"""Linear algebra on one small matrix, for which numpy's checks take longer than LAPACK's work."""

from __future__ import annotations

import numpy as np
from scipy.linalg import lapack

from pylmtest.core.arrays import Floats


def _checked(result: Floats, failure: int) -> Floats:
    if failure:
        raise np.linalg.LinAlgError("Singular matrix")
    return result


def solve(matrix: Floats, right: Floats) -> Floats:
    """Solve a linear system, which may have no equations."""
    return _checked(*lapack.dgesv(matrix, right)[2:]) if matrix.size else right


def inverse(matrix: Floats) -> Floats:
    """Invert a square matrix, which may be empty."""
    if matrix.size <= 1:
        return 1 / matrix
    return _checked(*lapack.dgetri(*lapack.dgetrf(matrix)[:2]))


def cholesky(matrix: Floats) -> Floats:
    """Return the lower triangular root of a positive definite matrix."""
    return _checked(*lapack.dpotrf(matrix, lower=True))
