"""Dates beside regressors and gaps, and which sets of dates the engine integrates."""

import math
from dataclasses import replace

import numpy as np
import pytest

from pylmtest.bayes import changes, engine
from pylmtest.bayes.declaration import SHORT, SPURIOUS, Model, Variant
from pylmtest.bayes.grids import COARSE, grid_of
from pylmtest.bayes.means import Constant, Line
from pylmtest.bayes.noise import Noise
from pylmtest.bayes.priors import MILD
from pylmtest.core.errors import NoNoiseError
from pylmtest.preprocess.coefficients import Coefficients
from tests.bayes.stated_likelihood import stated
from tests.helpers import noise

N, WHITE = 60, Noise(0.0, replace(MILD, orders=((0, 0, 1.0),)))
TIME = np.arange(1.0, N + 1)
STEP, BEND = 1.0 * (TIME > 25), np.maximum(TIME - 25, 0)
DATA = Coefficients.of(noise(N) + 3 * STEP)


def search(mean, data):
    return [*mean.search(data, grid_of(WHITE, N, N, COARSE), -math.inf)]


def table(*variants):
    return [Model(str(i), SHORT, [variant]) for i, variant in enumerate(variants)]


@pytest.mark.parametrize(
    ("mean", "own"),
    [
        (changes.LevelShifts(), [STEP]),
        (changes.ShiftsInTrend(), [TIME, STEP]),
        (changes.BrokenLine(), [TIME, BEND]),
        (changes.Hinges(), [BEND]),
        (changes.LevelAndSlopeShifts(), [TIME, STEP, BEND]),
    ],
)
def test_each_scan_fits_the_caller_s_regressors_too(mean, own):
    design = np.column_stack([np.ones(N), noise(N, 1), *own])
    exact = np.linalg.lstsq(design, noise(N) + 3 * STEP, rcond=None)[1][0]
    scan = mean.scan(replace(DATA, regressors=noise(N, 1)[None]), np.ones(N - 1))
    assert next(scan.squares([])).added[25] == pytest.approx(exact)


def test_a_date_among_observed_values_becomes_a_row_and_only_those_values_are_places():
    data = replace(DATA, observed=np.r_[:10, 14:25, 28:N])
    (found,) = search(changes.LevelShifts(candidates=((21,),)), data)
    assert found.dates == (25,)
    # The shift is so clear that its width is 1, among 53 - 2 * 5 + 1 places.
    clear = replace(data, values=Coefficients.of(noise(N) + 30 * (TIME > 27)).values)
    (found,) = search(changes.LevelShifts(candidates=((21,),)), clear)
    assert found.log_prior == pytest.approx(math.log(0.35 / 44))


def test_terms_that_the_caller_has_given_already_are_passed_over():
    data = replace(DATA, regressors=np.array([STEP, TIME]))
    found = search(changes.LevelShifts(candidates=((25,), (25, 40), (40,))), data)
    assert [terms.dates for terms in found] == [(40,)]
    means = Constant(), Line(), changes.BrokenLine()
    fitted = engine.posterior(data, table(*(Variant(1, mean, WHITE) for mean in means)))
    assert [(each.model.name, each.probability) for each in fitted.models] == [("0", 1)]


def test_an_exact_step_has_no_noise_but_an_exact_bend_is_left_to_other_models():
    with pytest.raises(NoNoiseError):
        search(changes.LevelShifts(), Coefficients.of(STEP))
    assert not search(changes.BrokenLine(), Coefficients.of(BEND))


@pytest.mark.parametrize(("behind", "count"), [(6.9, 2), (7.1, 1)])
def test_a_second_set_of_dates_is_integrated_within_seven_log_units_of_the_rest(behind, count):
    second = search(changes.LevelShifts(), DATA)[1].log_screen
    weight = math.exp(stated(noise(N) + 3 * STEP).log - second - behind)
    models = table(Variant(1, Constant(), WHITE), Variant(weight, changes.LevelShifts(), WHITE))
    assert sum(bool(fit.dates) for fit in engine.posterior(DATA, models).fits) == count


def test_every_set_of_dates_that_the_caller_gives_is_integrated_however_poor():
    sets = (25,), (50,), (10, 50)
    models = table(
        Variant(1, Constant(), WHITE), Variant(1, changes.LevelShifts(None, sets), WHITE)
    )
    assert {fit.dates for fit in engine.posterior(DATA, models).fits} == {(), *sets}


@pytest.mark.parametrize(("behind", "factor"), [(5.9, 0.25), (6.1, 1)])
def test_a_shape_lowers_only_a_fit_that_is_within_six_log_units_of_the_rest(behind, factor):
    plain = Variant(1, Line(), WHITE)
    shaped = replace(plain, weight=math.exp(-behind), shape=lambda level: 0.25)
    found = engine.posterior(DATA, [Model("shaped", SPURIOUS, [shaped]), *table(plain)]).models
    assert found[1].probability / found[0].probability == pytest.approx(factor * shaped.weight)
