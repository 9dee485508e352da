import numpy as np
import pytest

import pylmtest as lm
from pylmtest.catalogue import TESTS
from pylmtest.core.method import rescale
from pylmtest.core.sharing import shared, sharing


def test_work_is_shared_only_for_the_same_array_and_options_and_only_inside_the_block():
    @shared
    def scaled(x, factor=2):
        return factor * x

    x = np.ones(3)
    with sharing():
        assert scaled(x) is scaled(x, 2)
        assert (scaled(x, 3)[0], scaled(x + 1)[0], scaled(x + 2)[0]) == (3, 4, 6)
        with pytest.raises(ValueError, match="read-only"):
            scaled(x)[0] = 0
    assert scaled(x) is not scaled(x)


@pytest.mark.parametrize("n", [128, 201])
def test_sharing_changes_no_statistic(n):
    x = rescale(lm.simulate.arfima(n, 0.4, size=3, rng=n).T)[0]

    def statistics():
        return [test.batch(x, **test.statistic_settings({})).statistic for test in TESTS]

    expected = statistics()
    with sharing():
        np.testing.assert_array_equal(statistics(), expected)
