"""The tables of models and their priors, against the tables and the words of the manual."""

import re
from pathlib import Path

import numpy as np
import pytest

from pylmtest.bayes import break_models, changes, means, noise, shapes
from pylmtest.bayes.declaration import VERDICTS
from pylmtest.bayes.forecast_priors import for_forecasts
from pylmtest.bayes.interval_priors import FOR_INTERVALS
from pylmtest.bayes.models import MODELS
from pylmtest.bayes.priors import Prior
from pylmtest.bayes.regimes import RecurringRegimes
from pylmtest.bayes.volatility_models import VOLATILITY_MODELS, models_for
from pylmtest.kernels.spectral.dct import all_bands

DOCS = Path(__file__).parents[2] / "docs"
MEANS = {
    "constant": means.Constant,
    "line": means.Line,
    "broken line": changes.BrokenLine,
    "shifts": changes.LevelShifts,
    "jumps": changes.Jumps,
    "regimes": RecurringRegimes,
}
COMPONENTS = {
    "": type(None),
    "slow AR": noise.SlowAutoregression,
    "smooth": noise.SmoothTrend,
    "cycle": noise.Cycle,
    "fractional": noise.FractionalNoise,
    "random walk": noise.RandomWalk,
}
SIZES = {"usual": ([0.25, 2.5], [1]), "mostly large": ([0.25, 1, 10], [0.1, 0.9])}
ORDERS = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (2, 1), (3, 0)]


def table(page, header):
    text = (DOCS / page).read_text(encoding="utf-8")
    lines = text[text.index(f"| {header} |") :].split("\n\n")[0].splitlines()[2:]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def numbers(text):
    return [float(each) for each in re.findall(r"-?\d+(?:\.\d+)?", text)]


def variants(models):
    return [variant for model in models for variant in model.variants]


def check(prior, edges, masses=(1,), logarithmic=False):
    """Each edge has its mass below it, and the middle of each piece has half of that piece's."""
    low, high = np.array(edges[:-1]), np.array(edges[1:])
    middles, above = np.sqrt(low * high) if logarithmic else (low + high) / 2, np.cumsum(masses)
    values, shares = np.r_[edges, middles], np.r_[0, above, above - np.array(masses) / 2]
    np.testing.assert_allclose(prior.quantile(shares), values, atol=1e-12)
    np.testing.assert_allclose([prior.cdf(value) for value in values], shares, atol=1e-12)


def orders(arma):
    return {(p, q): share for p, q, share in arma.orders}


@pytest.fixture(scope="module")
def priors():
    rows = table("methods/model-averaging.md", "Prior | Edges")
    return {name: (numbers(edges), numbers(masses)) for name, edges, masses in rows}


@pytest.fixture(scope="module")
def rows():
    return [
        *zip(table("methods/model-averaging.md", "Model | Verdict"), variants(MODELS), strict=True)
    ]


def test_each_variant_has_the_stated_model_verdict_weight_mean_and_shape(rows):
    owners = [(model.name, model.verdict) for model in MODELS for _ in model.variants]
    assert owners == [tuple(row[:2]) for row, _ in rows]
    scales = {
        name: float(scale)
        for name, _, scale in table("methods/model-averaging.md", "Mean | Regressors")[1:]
    }
    rules = {"": None, "one way": shapes.one_way, "up and down": shapes.up_and_down}
    for (_, _, weight, mean, *_, shape), variant in rows:
        assert variant.weight == float(weight)
        assert type(variant.mean) is MEANS[mean]
        assert mean == "constant" or variant.mean.scale == scales[mean]
        assert variant.shape is rules[shape]


def test_each_variant_has_the_stated_prior_for_d(rows, priors):
    for row, variant in rows:
        if (d := row[4]).isdigit():
            assert variant.noise.d_range == (int(d), int(d))
        else:
            check(variant.noise.d, *priors.get(f"d, {d}", [numbers(d)]))


def test_each_variant_has_the_stated_priors_for_its_arma_terms(rows, priors):
    stated = {
        name: {order: float(cell) for order, cell in zip(ORDERS, cells, strict=True) if cell}
        for names, *cells in table("methods/model-averaging.md", "Prior of the order (p, q)")
        for name in names.split("; ")
    }
    for name, arma in {(row[5], variant.noise.arma) for row, variant in rows}:
        family = first if (first := name.split()[0]) in ("free", "brief") else "others"
        assert orders(arma) == stated[name]
        check(arma.first_partial, *priors[f"{family}: first partial"])
        check(arma.later_partial, *priors[f"{family}: later partials"])
        check(arma.ma, *priors["free: θ" if family == "free" else "brief and others: θ"])


def test_each_variant_has_the_stated_component_with_a_log_uniform_size(rows):
    for row, variant in rows:
        kind, _, size = row[6].partition(", ")
        assert type(variant.noise.component) is COMPONENTS[kind]
        if kind:
            check(variant.noise.component.size, *SIZES.get(size, [numbers(size)]), logarithmic=True)


def test_the_prior_for_intervals_is_the_stated_one(priors):
    of_d, of_order, of_ar, of_ma = (
        (numbers(values), numbers(masses))
        for _, values, masses in table("methods/breaks-trends-forecasts.md", "Parameter")
    )
    *arfima, in_noise = variants(FOR_INTERVALS)
    edges, masses = np.array(of_d[0]), np.insert(of_d[1], 4, 0)  # None from 0.49 to 0.5.
    for d in np.r_[edges - 0.004, edges + 0.004]:
        below = sum(variant.weight * variant.noise.d.cdf(d) for variant in arfima)
        assert below == pytest.approx(np.interp(d, edges, np.r_[0, masses.cumsum()]))
    for variant in arfima:
        arma = variant.noise.arma
        assert orders(arma) == dict(zip(ORDERS, of_order[1], strict=False))
        check(arma.first_partial, *of_ar)
        check(arma.ma, *of_ma)
        check(arma.later_partial, *priors["free: later partials"])
        assert variant.noise.log_non_local(np.array([0.01]), 250) == 0  # A small d must count.
    # The further model is white noise plus memory, from flicker noise to a random walk.
    assert in_noise.weight == 0.06
    assert orders(in_noise.noise.arma) == {(0, 0): 1}
    low, high = in_noise.noise.d_range
    assert 0 < low < 0.5 < 1 < high < 1.5
    size = in_noise.noise.component.size
    assert 0 < size.cdf(1) < 1
    assert size.cdf(1) - size.cdf(0.5) == pytest.approx(size.cdf(2) - size.cdf(1))


def test_the_models_of_volatility_have_the_stated_weights():
    stated = [
        (name, numbers(w))
        for name, _, w in table("methods/model-averaging.md", "Model | Low-frequency component")
    ]
    assert [(m.name, [v.weight for v in m.variants]) for m in VOLATILITY_MODELS] == stated


def test_the_models_of_volatility_have_the_stated_components():
    _, garch, _, long, high, _, _, shifted, _, _, _, trending, integrated = (
        variant.noise for variant in variants(VOLATILITY_MODELS)
    )
    assert garch == shifted == trending
    for each in (garch, long, high):
        check(each.component.size, [0.12, 1.2], logarithmic=True)
    check(integrated.component.size, [0.5, 5], logarithmic=True)
    for each, edges in ((long, [0.2, 0.5]), (high, [0.5, 0.8]), (integrated, [0.8, 1.2])):
        check(each.d, edges)
    roots = garch.component.parameters(iter([np.array([0.0, 1.0])]), all_bands(1000, 1000))["root"]
    assert 1 / (1 - roots) == pytest.approx([3, 1000 / 25])
    others = [v.noise for v in variants(VOLATILITY_MODELS) if not isinstance(v.noise.d, Prior)]
    assert [each.d for each in others] == [0] * 9


def test_the_noise_of_volatility_is_white_or_nearly_so_unless_it_is_arch_or_figarch():
    white, garch, arch, _, _, figarch, *_ = (v.noise.arma for v in variants(VOLATILITY_MODELS))
    assert [[*orders(each)] for each in (white, garch, arch, figarch)] == [
        [(0, 0)],
        [(0, 0), (1, 0)],
        [(1, 0)],
        [(0, 1), (1, 1)],
    ]
    assert garch.first_partial.cdf(-0.3) == 0 < garch.first_partial.cdf(0) < 1
    assert garch.first_partial.cdf(0.3) == 1
    # A variance must stay positive: no AR term is negative, and the MA term is minus a beta.
    assert arch.first_partial.cdf(0) == figarch.first_partial.cdf(0) == 0
    assert figarch.ma.cdf(0) == 1


@pytest.mark.parametrize("is_magnitude", [False, True])
def test_sizes_of_returns_add_the_models_of_volatility_at_four_times_their_weight(is_magnitude):
    added = {
        "slow short memory in noise": 0.33 + 0.02,
        "long memory in noise": 0.2 + 0.025 + 0.1,
        "level shifts": 0.2 + 0.01,
        "recurring regimes": 0.01,
    }
    found = models_for(type("Prepared", (), {"is_magnitude": is_magnitude}))
    assert {m.name: m.weight for m in found} == pytest.approx(
        {m.name: m.weight + 4 * is_magnitude * added.get(m.name, 0) for m in MODELS}
    )


def test_a_forecast_doubles_the_weight_of_lines_and_adds_smoothing_and_memory(rows):
    found, added = for_forecasts(MODELS), {}
    for old, new in zip(MODELS, found, strict=True):
        stated = [float(r[2]) * (2 if "line" in r[3] else 1) for r, _ in rows if r[0] == old.name]
        assert [v.weight for v in new.variants[: len(stated)]] == pytest.approx(stated)
        added |= {new.name: more} if (more := new.variants[len(stated) :]) else {}
    assert [*added] == ["broken trend", "unit root"]
    assert max(v.weight for more in added.values() for v in more) < MODELS[0].weight
    stationary, beyond = (v.noise.d_range for v in added["broken trend"])
    assert 0 == stationary[0] < stationary[1] == 0.5 == beyond[0] < beyond[1] < 1
    plain, drifting, damped = added["unit root"]
    assert [v.noise.d for v in added["unit root"]] == [1, 1, 1]
    assert (plain.mean.has_line, drifting.mean.has_line) == (False, True)
    # Exponential smoothing is ARIMA(0, 1, 1), with a smoothing constant of 1 + theta.
    assert orders(plain.noise.arma) == {(0, 1): 1}
    assert plain.noise.arma.ma.cdf(-1) == 0 < plain.noise.arma.ma.cdf(-0.5) < 1
    assert plain.noise.arma.ma.cdf(0) == 1
    assert [*orders(damped.noise.arma)] == [(0, 0), (0, 1)]
    size = damped.noise.component.size
    assert size.cdf(2) - size.cdf(1) == pytest.approx(size.cdf(4) - size.cdf(2))


def test_a_plain_line_has_as_much_weight_as_the_lines_with_breaks():
    for *with_breaks, plain in break_models.ADDED.values():
        lines = sum(v.weight for v in variants(with_breaks) if v.mean.has_line)
        assert plain.weight == pytest.approx(lines)
        assert max(model.weight for model in with_breaks) < MODELS[0].weight
    # A shift may be as near as two values to an end.
    assert [m.variants[0].mean.shortest_at_ends for m in break_models.ADDED["level"][:2]] == [2, 2]


def test_a_regression_that_seeks_breaks_gives_them_odds_of_two_to_one_in_each_noise():
    without = {v.noise: v.weight for v in break_models.NO_BREAK.variants}
    for model in break_models.BESIDE_REGRESSORS.values():
        assert [v.weight / without[v.noise] for v in model.variants] == [2] * len(model.variants)
    level = break_models.BESIDE_REGRESSORS["level"]
    assert level.weight == pytest.approx(2)
    short, long, wandering = (v.noise.d_range for v in level.variants)
    assert (short, long, wandering[0]) == ((0, 0), (0, 0.5), 0.5)
    assert 1 <= wandering[1] < 1.5


def test_every_prior_is_proper_and_keeps_the_arma_terms_stationary_and_invertible():
    models = [
        *for_forecasts(MODELS),
        *VOLATILITY_MODELS,
        *FOR_INTERVALS,
        *break_models.ADDED["both"],
    ]
    assert {model.verdict for model in models} == set(VERDICTS)
    for each in {variant.noise for variant in variants(models)}:
        terms = [each.arma.first_partial, each.arma.later_partial, each.arma.ma]
        assert sum(orders(each.arma).values()) == pytest.approx(1)
        assert all(np.abs(prior.edges).max() < 1 for prior in terms)
        for prior in (*terms, each.d, each.component and each.component.size):
            if isinstance(prior, Prior):
                assert prior.cdf(1e9) == pytest.approx(1)
                assert (np.diff(prior.quantile(np.linspace(0, 1, 201))) > 0).all()
