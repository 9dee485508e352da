"""What a long series does in runs, to save memory, gives what the whole arrays give."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pylmtest as lm
from pylmtest.bayes.changes import BrokenLine, LevelShifts
from pylmtest.bayes.date_search import DateChoices, Spacing, date_intervals
from pylmtest.core.arrays import chunks, median, quantiles
from pylmtest.kernels.spectral.dct import fine_periodogram
from pylmtest.preprocess.coefficients import Coefficients
from tests.helpers import noise, series


@settings(max_examples=25)
@given(
    st.sampled_from([LevelShifts(), BrokenLine()]),
    st.sets(st.sampled_from(range(10, 81, 7)), max_size=4),
    st.integers(1, 60),
)
def test_the_date_search_does_not_depend_on_the_length_of_its_runs(mean, dates, values):
    data, spacing = Coefficients.of(series(90, 0.2)), Spacing(6, 3)

    def found():
        scan = mean.scan(data, data.bands.frequencies**-0.4)
        choices = DateChoices(data, scan, sorted(dates), spacing)
        places = choices.with_best_addition().dates, choices.improved().dates
        intervals = date_intervals(data, scan, sorted(dates), spacing)
        return (places, intervals), [choices.log_widths, choices.best_gain]

    whole = found()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pylmtest.kernels.breaks.steps.chunks", partial(chunks, values=values))
        in_runs = found()
    assert in_runs == (whole[0], pytest.approx(whole[1]))


@pytest.mark.parametrize(("n", "padded"), [(32, 128), (45, 180), (97, 400)])
def test_the_fine_periodogram_is_that_of_a_series_padded_with_zeros(n, padded):
    exact = np.abs(np.fft.rfft(noise(n), padded)) ** 2 / 7
    np.testing.assert_allclose(fine_periodogram(noise(n), 7), exact, atol=1e-12)


@given(st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=30), st.floats(0, 1))
def test_the_quick_quantiles_are_numpy_s(values, level):
    x = np.array(values)
    assert median(x) == pytest.approx(np.median(x), abs=1e-9)
    assert quantiles(x, [0, level, 1]) == pytest.approx(np.quantile(x, [0, level, 1]), abs=1e-9)


def test_a_verdict_s_series_share_no_values():
    x = noise(100)
    found = lm.diagnose(x, tests=False)
    arrays = [
        x,
        *(getattr(found, k).to_numpy() for k in ("series", "adjusted", "seasonally_adjusted")),
    ]
    assert not any(np.shares_memory(a, b) for i, a in enumerate(arrays) for b in arrays[:i])
