"""The noise's parameters, spectra and non-local priors, against the formulas of the manual."""

import numpy as np
import pytest
from scipy import integrate, linalg, signal

from pylmtest.bayes.noise import (
    Cycle,
    DampedDrift,
    FractionalNoise,
    Noise,
    RandomWalk,
    SlowAutoregression,
    SmoothTrend,
)
from pylmtest.bayes.priors import HIGH_D, LONG_D, NEGATIVE_D, ArmaPrior, Prior, non_local_level
from pylmtest.kernels.spectral.dct import all_bands

UNIFORM = ArmaPrior(Prior((-1, 1)), Prior((-0.5, 0.5)), Prior((-0.8, 0.8)), ())
U = np.array([0.0, 0.3, 0.8, 1.0])


def log_uniform(low, high, u):
    return np.exp((1 - u) * np.log(low) + u * np.log(high))


def gain(polynomial, angles):
    return np.abs(np.polyval(polynomial[::-1], np.exp(1j * angles))) ** 2


def at(**values):
    return {name: np.array([value]) for name, value in values.items()}


def drawn(component, n, cutoff=None, second=U):
    points = np.column_stack([U, U, second])[:, : Noise(component=component).dimension((0, 0))]
    return Noise(component=component).parameters((0, 0), points, all_bands(n, cutoff or n))


def partial_autocorrelations(ar):
    """The last coefficient of each Yule-Walker system."""
    weights = signal.lfilter([1], np.r_[1, -np.array(ar)], np.eye(1, 2000)[0])
    gamma = np.array([weights[k:] @ weights[: 2000 - k] for k in range(len(ar) + 1)])
    return [linalg.solve_toeplitz(gamma[:k], gamma[1 : k + 1])[-1] for k in range(1, len(ar) + 1)]


def test_the_coordinates_are_d_then_the_partial_autocorrelations_of_each_polynomial():
    model, point = Noise(LONG_D, UNIFORM), np.array([[0.4, 0.8, 0.1, 0.7, 0.75, 0.2]])
    assert model.dimension((3, 2)) == 6
    found = {k: v[0] for k, v in model.parameters((3, 2), point, all_bands(200, 200)).items()}
    assert [*found] == ["d", "ar1", "ar2", "ar3", "ma1", "ma2"]
    assert found["d"] == pytest.approx(0.2)
    ar = partial_autocorrelations([found["ar1"], found["ar2"], found["ar3"]])
    assert ar == pytest.approx([-1 + 0.8 * 1.95, -0.4, 0.2])
    assert partial_autocorrelations([-found["ma1"], -found["ma2"]]) == pytest.approx([-0.4, -0.3])


@pytest.mark.parametrize(("n", "cutoff"), [(40, 40), (100, 100), (1000, 1000), (1000, 250)])
def test_the_first_partial_is_cut_off_and_its_prior_rescaled(n, cutoff):
    found = Noise(0.3, UNIFORM).parameters((1, 0), U[:, None], all_bands(n, cutoff))
    assert found["ar1"] == pytest.approx(-1 + U * (1 + max(0.85, 1 - 10 / cutoff)))
    assert found["d"] == pytest.approx([0.3] * 4)


@pytest.mark.parametrize(("n", "cutoff"), [(100, 100), (1000, 1000), (2000, 500)])
def test_the_components_parameters_are_log_uniform_on_the_stated_ranges(n, cutoff):
    # Below a cut-off the series is in effect a shorter one, each of whose steps is several.
    step = n / cutoff
    slow = drawn(SlowAutoregression(), n, cutoff)
    assert slow["size"] == pytest.approx(log_uniform(0.25, 2.5, U))
    assert 1 / (1 - slow["root"]) == pytest.approx(step * log_uniform(5, max(10, cutoff / 25), U))
    assert drawn(SmoothTrend(), n, cutoff)["turns"] == pytest.approx(log_uniform(1, 6, U))
    assert 1 - drawn(DampedDrift(), n, cutoff)["damping"] == pytest.approx(
        log_uniform(0.02, 0.3, U)
    )
    cycle, period = drawn(Cycle(), n, cutoff, U[::-1]), log_uniform(4 * step, n / 6, U)
    assert cycle["period"] == pytest.approx(period)
    assert cycle["modulus"] == pytest.approx(np.exp(-1 / (period * log_uniform(0.3, 4, U[::-1]))))


def test_the_dimension_counts_every_free_parameter():
    kinds = [None, RandomWalk(), FractionalNoise(), SlowAutoregression(), DampedDrift()]
    for component in (*kinds, SmoothTrend(), Cycle()):
        for model in (Noise(0.0, component=component), Noise(LONG_D, component=component)):
            found = model.parameters((2, 1), np.full((1, 9), 0.5), all_bands(100, 100))
            assert model.dimension((2, 1)) == len(found) - (model.d == 0)
            assert model.is_rugged == isinstance(component, Cycle)


@pytest.mark.parametrize("cutoff", [200, 100])
@pytest.mark.parametrize(("prior", "d"), [(LONG_D, 0.3), (NEGATIVE_D, -0.7), (-0.2, -0.2), (1, 1)])
def test_the_arfima_spectrum_has_a_leak_from_the_ends_if_d_is_negative(prior, d, cutoff):
    bands = all_bands(200, cutoff)
    angles, counts = bands.frequencies, bands.counts
    stretched = np.minimum(angles * 200 / cutoff, np.pi)
    g = gain([1, -1], angles) ** -d * gain([1, 0.4], stretched) / gain([1, -0.5, 0.2], stretched)
    leak = 2 * d**2 * np.cos(angles / 2) ** 2 * np.average(g, weights=counts) / 200
    whole, added = Noise(prior).spectra(at(d=d, ar1=0.5, ar2=-0.2, ma1=0.4), bands)
    np.testing.assert_allclose(whole[0], g + leak * (d < 0), rtol=1e-9)
    assert not added.any()


@pytest.mark.parametrize(
    ("component", "own", "shape"),
    [
        (FractionalNoise(), {}, lambda w: (2 * np.sin(w / 2)) ** -0.6),
        (RandomWalk(), {}, lambda w: (2 * np.sin(w / 2)) ** -2),
        (SlowAutoregression(), {"root": 0.9}, lambda w: 1 / gain([1, -0.9], w)),
        (DampedDrift(), {"damping": 0.8}, lambda w: 1 / gain([1, -1.8, 0.8], w)),
        (SmoothTrend(), {"turns": 5}, lambda w: 1 / (1 + (240 * np.sin(w / 2) / (5 * np.pi)) ** 4)),
        (Cycle(), {"period": 6, "modulus": 0.9}, lambda w: 1 / gain([1, -0.9, 0.81], w)),
    ],
)
def test_a_component_adds_its_spectrum_with_the_variance_that_its_size_gives(component, own, shape):
    bands = all_bands(120, 120)
    angles, counts = bands.frequencies, bands.counts
    d = 0 if isinstance(component, FractionalNoise) else 0.3
    g, h = gain([1, -1], angles) ** -d / gain([1, -0.5], angles), shape(angles)
    h *= 1.5**2 * (g @ counts) / (h @ counts)
    model = Noise(LONG_D, component=component)
    whole, added = model.spectra(at(d=0.3, ar1=0.5, size=1.5, **own), bands)
    np.testing.assert_allclose([whole[0], added[0]], [g + h, h], rtol=1e-8)
    assert component.is_level == isinstance(component, RandomWalk | SmoothTrend)


def test_the_smooth_trend_is_a_stationary_autoregression():
    for ar in SmoothTrend().process({"turns": np.array([1.0, 3.0, 6.0])}, 40)[1]:
        assert np.abs(np.roots([1, *-ar])).max() < 1


def test_a_random_walk_in_white_noise_is_predicted_as_arima_0_1_1():
    bands = all_bands(100, 100)
    ratio = 0.5**2 / np.average(1 / gain([1, -1], bands.frequencies), weights=bands.counts)
    d, ar, ma = Noise(component=RandomWalk()).process(at(d=0.0, size=0.5), bands)
    assert (d, ar.size) == (1, 0)
    assert ma == pytest.approx([(np.sqrt(ratio**2 + 4 * ratio) - 2 - ratio) / 2])
    d, ar, ma = Noise(LONG_D).process(at(d=0.3, ar1=0.5, ma1=-0.2), bands)
    assert (d, *ar, *ma) == (0.3, 0.5, -0.2)


@pytest.mark.parametrize("scale", [1, 0.5])
@pytest.mark.parametrize("n", [100, 5000])
@pytest.mark.parametrize("prior", [LONG_D, NEGATIVE_D])
def test_the_non_local_prior_of_d_is_an_eighth_power_and_sums_to_one(prior, n, scale):
    model, threshold = Noise(prior), scale * min(0.2, 1.25 / np.log(n))
    d = np.sign(sum(prior.edges)) * np.array([0.02, 0.07, 0.13, 0.19, 0.45])
    factors = np.exp(model.log_non_local(d, n, *[scale] * (scale != 1)))
    np.testing.assert_allclose(factors / factors[-1], np.minimum(1, abs(d) / threshold) ** 8)
    u = np.linspace(0, 1, 4001)
    mass = integrate.trapezoid(np.exp(model.log_non_local(prior.quantile(u), n, scale)), u)
    assert mass == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("model", [Noise(), Noise(HIGH_D), Noise(LONG_D, non_local=False)])
def test_other_priors_of_d_have_no_factor(model):
    assert model.log_non_local(np.array([0.01]), 100) == 0


@pytest.mark.parametrize("n", [100, 900])
def test_the_non_local_factor_of_a_level_is_a_fourth_power_and_never_zero(n):
    sizes, threshold = np.array([0.01, 0.12, 0.25, 3]), min(0.3, 6 / np.sqrt(n))
    for factor, limit in (
        (non_local_level(n), threshold),
        (non_local_level(n, 0.5), threshold / 2),
    ):
        assert np.exp(factor.log_factor(sizes)) == pytest.approx(np.minimum(1, sizes / limit) ** 4)
        assert -np.inf < factor.log_factor(np.zeros(1))[0] < -50


def swing(modulus, period):
    return {"ar1": 2 * modulus * np.cos(2 * np.pi / period), "ar2": -(modulus**2)}


@pytest.mark.parametrize(
    ("modulus", "period", "is_cycle"),
    [
        (0.71, 5, True),
        (0.69, 5, False),
        (0.0055 ** (1 / 30), 30, True),  # Half a percent of a swing must last for one period.
        (0.0045 ** (1 / 30), 30, False),
        (0.9, 3.1, True),
        (0.9, 2.9, False),
        (0.99, 99, True),  # The series must hold three cycles.
        (0.99, 101, False),
    ],
)
def test_complex_roots_make_a_cycle_only_if_it_would_be_seen(modulus, period, is_cycle):
    found = Noise().cycle_period(at(d=0.0, **swing(modulus, period)), all_bands(300, 300))
    assert found == (pytest.approx(period) if is_cycle else None)


def test_the_period_is_that_of_the_most_lasting_cycle_in_observations():
    bands, model = all_bands(300, 150), Noise(component=Cycle())
    # The AR terms refer to the slower half of the frequencies, and the component does not.
    for modulus, period in ((0.9, 2 * 5), (0.98, 20)):
        parameters = at(d=0.0, size=1.0, period=20, modulus=modulus, **swing(0.9, 5))
        assert model.cycle_period(parameters, bands) == pytest.approx(period)
    assert Noise().cycle_period(at(d=0.0, ar1=0.95), bands) is None
    assert Noise().cycle_period(at(d=0.0), bands) is None
    smooth = Noise(component=SmoothTrend())
    assert smooth.cycle_period(at(d=0.0, size=1.0, turns=6.0, **swing(0.71, 15)), bands) == (
        pytest.approx(30)
    )
