"""Each scale's map, and each threshold in the choice among them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.signal import lfilter

import pylmtest as lm
from pylmtest.preprocess import scales
from pylmtest.preprocess.scales import Scale, choose_scale, looks_antipersistent, normal_scores
from tests.helpers import noise, series
from tests.preprocess.slow import ar_errors, cosines, normal_quantiles, straddle


def test_a_normal_score_is_the_mean_of_its_slice_of_the_normal_distribution():
    edges = stats.norm.ppf([0, 0.2, 0.6, 0.8, 1])
    means = stats.truncnorm.mean(edges[:-1], edges[1:])
    x = np.array([7.0, 2, -1, 2, 3])
    assert_allclose(normal_scores(x), means[[3, 1, 0, 1, 2]])
    scale = Scale.named("normal-scores", x)
    assert_allclose(scale(np.array([-9, 5, 9])), [means[0], means[2:].mean(), means[3]])
    assert_allclose(scale.inverse(np.array([-9, means[2:].mean(), 9])), [-1, 5, 7])


@pytest.mark.parametrize(
    ("n", "floor", "ceiling", "bound"),
    [
        (20, 2, 2, (0, 1)),
        (20, 3, 1, (2, 1)),
        (20, 3, 3, (2, 1)),
        (20, 3, 4, (9, -1)),
        (200, 9, 9, (0, 1)),
        (200, 1, 10, (9, -1)),
    ],
)
def test_a_bound_holds_five_percent_of_the_values_and_at_least_three(n, floor, ceiling, bound):
    x = np.r_[[2] * floor, np.linspace(3, 8, n - floor - ceiling), [9] * ceiling]
    origin, sign = bound
    assert_allclose(Scale.named("sqrt", x, True)(x), sign * np.sqrt(np.abs(x - origin)))
    assert_allclose(Scale.named("sqrt", x)(x), np.sqrt(x))


def test_zeros_add_the_lowest_decile_of_the_positive_values_to_a_logarithm():
    x = np.r_[0, 0, 0, np.arange(1, 12) / 4]
    assert_allclose(Scale.named("log", x)(x), np.log(x + 0.5))
    assert_allclose(Scale.named("log", x[3:])(x[3:]), np.log(x[3:]))
    from_ceiling = Scale.named("log", 7 - x, True)
    assert_allclose(from_ceiling(7 - x), -np.log(x + 0.5))
    assert_allclose(from_ceiling.inverse(-np.log(x + 0.5)), 7 - x)


@pytest.mark.parametrize("name", ["log", "sqrt"])
def test_values_beyond_a_scale_are_infinite_and_come_back_at_its_origin(name):
    up, down = Scale(name, 0.5, origin=2), Scale(name, 0.5, origin=2, sign=-1)
    assert (up(np.array(1.9)), down(np.array(2.1))) == (-np.inf, np.inf)
    assert (up.inverse(np.array(-5)), down.inverse(np.array(5))) == (2, 2)
    assert np.isfinite(up.inverse(np.array(1e200)))
    with pytest.raises(lm.InputError, match=r"the least is -0\.01"):
        Scale.named(name, np.array([1, -0.01]))


def test_a_scale_is_measured_upwards_from_zero_by_default():
    assert Scale("log")(np.array(np.e)) == pytest.approx(1)


def test_the_smearing_estimate_is_the_mean_over_the_residuals():
    # For uniform errors on (-1, 1), E(m + e)^2 = m^2 + 1/3 and E exp(m + e) = exp(m) sinh(1).
    level, errors = np.array([3, 2, 2.37]), np.linspace(-1, 1, 51)
    assert_allclose(Scale("sqrt").mean(level, errors), level**2 + 1 / 3, rtol=1e-5)
    assert_allclose(Scale("log").mean(level, errors), np.exp(level) * np.sinh(1), rtol=1e-5)
    assert_allclose(Scale().mean(level, errors + 1), level)


def innovations(x):
    errors = ar_errors(x, min(14, x.size // 16))
    return errors - errors.mean()


def box_cox(x, power):
    """The profile log likelihood of an autoregression with Laplace errors."""
    errors = innovations(stats.boxcox(x, power))
    jacobian = (power - 1) * np.log(x[-errors.size :]).sum()
    return stats.laplace.logpdf(errors, scale=np.abs(errors).mean()).sum() + jacobian


@pytest.mark.parametrize(("n", "zeros", "least"), [(300, 0, 6), (1000, 0, 10), (300, 2, 6)])
def test_a_transformation_must_gain_6_and_a_hundredth_for_each_value(n, zeros, least):
    def x(spread):
        return np.r_[np.zeros(zeros), np.exp(spread * noise(n - zeros))]

    def gain(spread):
        y = x(spread) + (np.quantile(x(spread)[zeros:], 0.1) if zeros else 0)
        return max(box_cox(y, 0), box_cox(y, 0.5)) - box_cox(y, 1)

    found = [choose_scale(x(spread), True) for spread in straddle(gain, least, 0.1, 1)]
    assert [name == "raw" for name in found] == [True, False]


def test_the_root_or_the_logarithm_is_chosen_by_likelihood():
    def x(power):
        return (1 + power * 0.6 * noise(300)) ** (1 / power)

    def lead(power):
        return box_cox(x(power), 0) - box_cox(x(power), 0.5)

    assert [choose_scale(x(p), True) for p in straddle(lead, 0, 0.01, 0.55)] == ["sqrt", "log"]


def shapiro_francia(x):
    """One less W', with Blom's scores."""
    errors = np.sort(innovations(x))
    ranks = np.arange(1, errors.size + 1)
    return (
        1 - np.corrcoef(errors, stats.norm.ppf((ranks - 3 / 8) / (errors.size + 1 / 4)))[0, 1] ** 2
    )


@pytest.mark.parametrize(("n", "least"), [(160, 10 / 160), (500, 0.03)])
def test_normal_scores_are_tried_only_if_the_innovations_are_clearly_not_normal(n, least):
    def x(bend):
        return np.sinh(bend * noise(n))

    slight, clear = straddle(lambda bend: shapiro_francia(x(bend)), least, 0.1, 2)
    assert (choose_scale(x(slight)), choose_scale(x(clear))) == ("raw", "normal-scores")
    assert choose_scale(x(clear), invertible=True) == "raw"


def test_normal_scores_must_halve_the_distance_from_normality():
    scores = normal_scores(lfilter([1], [1, -0.6], noise(400) ** 3))

    def share(bend):
        return shapiro_francia(scores) / shapiro_francia(np.sinh(bend * scores))

    found = [choose_scale(np.sinh(bend * scores)) for bend in straddle(share, 0.5, 0.1, 2)]
    assert found == ["normal-scores", "raw"]


@pytest.mark.parametrize("n", [48, 130, 480])
@pytest.mark.parametrize("factor", [0.999, 1.001])
def test_the_slowest_twelfth_is_faint_below_half_the_power_and_beyond_chance(n, factor):
    count = n // 12
    share = factor * min(0.5, stats.chi2.ppf(0.01, count) / count)
    power = np.r_[[share] * count, [(n - 1 - share * count) / (n - 1 - count)] * (n - 1 - count)]
    assert looks_antipersistent(3 * np.sqrt(power) @ cosines(n)) == (factor < 1)


def test_a_series_is_persistent_if_its_innovations_have_under_40_percent_of_its_variance():
    def x(root):
        return lfilter([1], [1, -root], np.sign(noise(400)))

    roots = straddle(lambda root: innovations(x(root)).var() / x(root).var(), 0.4, 0.3, 0.95)
    assert [scales._is_additive(x(root), innovations(x(root))) for root in roots] == [True, False]


@pytest.mark.parametrize("sign", [1, -1])
def test_shocks_follow_the_level_if_its_outer_quarters_differ_by_a_factor_of_1_4(sign):
    def x(bend):
        return sign * np.exp(bend * series(414, ar=0.9))

    def ratio(bend):
        errors = innovations(x(bend))
        sizes = np.abs(errors - np.median(errors))[np.argsort(x(bend)[13:-1])]
        return abs(np.log(np.median(sizes[:100]) / np.median(sizes[-100:])))

    bends = straddle(ratio, np.log(1.4), 0.001, 0.3)
    assert [scales._is_additive(x(bend), innovations(x(bend))) for bend in bends] == [True, False]


def test_only_the_latest_50_000_values_choose_the_scale():
    early = 10 + np.exp(3 * normal_quantiles(500))
    assert choose_scale(np.r_[early, 10 + noise(50_000)], True) == "raw"
