import numpy as np
import pytest

from validation.verdict.held_out import HELD_OUT
from validation.verdict.mixture import KINDS, generator
from validation.verdict.population import CELLS, STRUCTURES
from validation.verdict.real import REAL

FAMILIES = {**CELLS, **STRUCTURES, **HELD_OUT}


@pytest.mark.parametrize("name", FAMILIES, ids=str)
@pytest.mark.parametrize("n", [100, 1000])
def test_each_family_draws_a_finite_varying_series_reproducibly(name, n):
    first, again, other = (FAMILIES[name](generator(name, seed), n) for seed in (0, 0, 1))
    assert first.x.shape == (n,)
    assert first.x.dtype == np.float64
    assert np.isfinite(first.x).all()
    assert np.ptp(first.x) > 0
    assert np.array_equal(first.x, again.x)
    assert not np.array_equal(first.x, other.x)
    assert first.right in ([(name[1],)] if name in CELLS else [(kind,) for kind in KINDS])


def test_real_series_have_distinct_titles_and_known_verdicts():
    assert len({real.title for real in REAL}) == len(REAL)
    assert all(real.allowed and set(real.allowed) <= set(KINDS) for real in REAL)
