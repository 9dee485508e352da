"""The series on which the verdict is scored. Every parameter is drawn at random."""

import zlib
from dataclasses import dataclass, replace

import numpy as np

import pylmtest as lm
from pylmtest.simulate import arfima

SHORT, ANTI, LONG = "short memory", "antipersistent", "long memory"
SPURIOUS, NONSTATIONARY = "spurious long memory", "nonstationary"
KINDS = (SHORT, ANTI, LONG, SPURIOUS, NONSTATIONARY)


@dataclass(frozen=True)
class Draw:
    """A series, the verdicts that are right for it, and the d of its stochastic part, if any."""

    x: np.ndarray
    right: tuple[str, ...]
    d: float | None
    period: float | None = None


def generator(*labels):
    return np.random.default_rng(zlib.crc32(repr(labels).encode()))


def _short_run(rng, most):
    """No terms, AR(1), MA(1), ARMA(1, 1) or AR(2), with roots of any sign up to ``most``."""
    first, second = rng.uniform(-most, most, 2)
    if rng.random() < 0.5:
        two = (first + second, -first * second)
    else:
        two = (2 * abs(first) * np.cos(rng.uniform(0, np.pi)), -(first**2))
    choices = [{}, {"ar": first}, {"ma": first}, {"ar": first, "ma": second}, {"ar": two}]
    return choices[rng.integers(len(choices))]


def _innovations(rng, n):
    kind = rng.choice(["normal"] * 3 + ["t3", "t5", "exponential", "garch", "variance step"])
    if kind != "variance step":
        return str(kind)
    later, ratio = int(n * rng.uniform(0.2, 0.8)), rng.uniform(1.5, 3) ** rng.choice([-1, 1])

    def shocks(length, size, rng):
        scale = np.where(np.arange(length) < length - later, 1, ratio)
        return rng.standard_normal((length, size)) * scale[:, None]

    return shocks


def _noise(rng, n, d=0.0, most=0.5):
    x = arfima(n, d, **_short_run(rng, most), innovations=_innovations(rng, n), rng=rng)
    return x / x.std()


def _shifts(rng, n):
    dates = np.sort(rng.uniform(0.05, 0.95, rng.integers(1, 6)))
    return rng.standard_normal(dates.size + 1)[np.searchsorted(dates, np.arange(n) / n)]


def _smooth(rng, n):
    t, middle = np.arange(n) / n, rng.uniform(0.25, 0.75)
    shapes = [
        np.sin(2 * np.pi * (rng.uniform(0.5, 2) * t + rng.random())),
        np.polynomial.legendre.legval(2 * t - 1, rng.standard_normal(5)),
        np.tanh((t - middle) / rng.uniform(0.05, 0.2)),
        np.exp(-(((t - middle) / rng.uniform(0.1, 0.3)) ** 2)),
    ]
    return rng.choice([-1, 1]) * shapes[rng.integers(len(shapes))]


def _sized(rng, level):
    """Give a level a standard deviation of 0.3 to 1.2 times that of the noise."""
    return rng.uniform(0.3, 1.2) * level / level.std()


def of_kind(kind, rng, n, most=0.5):
    """Draw one series. Beside a d or a moving level, the short-run roots go up to ``most``."""
    if kind == SHORT:
        return Draw(_noise(rng, n, most=0.85), (kind,), 0.0)
    if kind == SPURIOUS:
        level = (_shifts if rng.random() < 0.5 else _smooth)(rng, n)
        return Draw(_noise(rng, n, most=most) + _sized(rng, level), (kind,), 0.0)
    if kind == NONSTATIONARY:
        d = 1.0 if rng.random() < 0.5 else rng.uniform(0.7, 1.3)
    else:
        d = rng.uniform(0.2, 0.45) * (1 if kind == LONG else -1)
    return Draw(_noise(rng, n, d, most), (kind,), d)


def with_season(draw, rng):
    """Add a wave or an uneven pattern, of 0.5 to 2 times the deviation of a year's changes."""
    n = draw.x.size
    period = float(rng.choice([p for p in (4, 7, 12, 24, 52.18, 365.25) if n >= 4 * p]))
    phase = np.arange(n) / period
    pattern = np.sin(2 * np.pi * (phase + rng.random()))
    if rng.random() < 0.5:
        for harmonic in range(2, min(int(period // 2), 6) + 1):
            pattern += rng.normal(0, 1 / harmonic) * np.sin(
                2 * np.pi * (harmonic * phase + rng.random())
            )
    lag = round(period)
    size = rng.uniform(0.5, 2) * np.std(draw.x[lag:] - draw.x[:-lag]) / np.sqrt(2)
    return replace(draw, x=draw.x + size * pattern / pattern.std(), period=period)


def with_gaps(draw, rng, share=0.2):
    """Blank a share of the inner values: singly, in short runs, or in runs of a twentieth."""
    x, n = draw.x.copy(), draw.x.size
    run, wanted = rng.choice([1, 5, n // 20]), int(share * n)
    while (left := wanted - np.isnan(x).sum()) > 0:
        first = rng.integers(1, n - run)
        x[first : first + min(run, left)] = np.nan
    return replace(draw, x=x)


def mixture(variant, n, number, seed):
    """Return one series of the mixture. Its variants share the series, and kinds take turns."""
    rng = generator(seed, n, number)
    draw = of_kind(KINDS[number % len(KINDS)], rng, n)
    return {"plain": lambda *_: draw, "seasons": with_season, "gaps": with_gaps}[variant](draw, rng)


def _seasonal_ar(rng, n):
    return Draw(arfima(n, ar=[*[0] * 11, rng.uniform(0.3, 0.8)], rng=rng), (SHORT,), 0.0)


def _threshold_ar(rng, n):
    x, (low, high) = rng.standard_normal(n + 100), rng.uniform(-0.5, 0.8, 2)
    for t in range(1, x.size):
        x[t] += (low if x[t - 1] < 0 else high) * x[t - 1]
    return Draw(x[100:], (SHORT,), 0.0)


def _moving_sum(rng, n):
    return Draw(arfima(n, ma=[1] * rng.integers(2, 12), rng=rng), (SHORT,), 0.0)


def _counts(rng, n):
    d = rng.uniform(0.25, 0.45)
    return Draw(rng.poisson(np.exp(0.6 * arfima(n, d, rng=rng))).astype(float), (LONG,), d)


def _volatility(rng, n):
    scale = np.exp(0.35 * arfima(n, 0.4, rng=rng))
    return Draw(np.abs(scale * rng.standard_normal(n)), (LONG,), 0.4)


def _turns_into_a_walk(rng, n):
    x, turn = rng.standard_normal(n), int(n * rng.uniform(0.3, 0.7))
    return Draw(np.r_[x[:turn], x[turn:].cumsum()], (NONSTATIONARY, SPURIOUS), None)


def _small_jump(rng, n):
    jump = rng.uniform(0.3, 1.2) * (np.arange(n) > n * rng.uniform(0.15, 0.85))
    return Draw(_noise(rng, n) + jump, (SPURIOUS,), 0.0)


def _memory_and_shifts(rng, n):
    d = rng.uniform(0.2, 0.45)
    return Draw(_noise(rng, n, d) + _sized(rng, _shifts(rng, n)), (LONG, SPURIOUS), d)


def _named(name, right, d=None, **options):
    return lambda rng, n: Draw(getattr(lm.simulate, name)(n, rng=rng, **options), right, d)


def _one_of(kinds, **options):
    return lambda rng, n: of_kind(kinds[rng.integers(len(kinds))], rng, n, **options)


_EITHER = (SPURIOUS, NONSTATIONARY)
FAMILIES = {
    "Outside the models": {
        "seasonal AR": _seasonal_ar,
        "threshold AR": _threshold_ar,
        "moving sums of 3 to 12 values": _moving_sum,
        "counts with a long-memory rate": _counts,
        "fractional Gaussian noise, H = 0.8": _named("fgn", (LONG,), 0.3, hurst=0.8),
        "noise that turns into a random walk": _turns_into_a_walk,
    },
    "Harder than the mixture": {
        "d or a moving level, with roots up to 0.85": _one_of(KINDS[1:], most=0.85),
        "one jump of 0.3 to 1.2 deviations": _small_jump,
        "long memory and shifts": _memory_and_shifts,
        "long-memory volatility, d = 0.4": _volatility,
        "absolute GARCH(0.08, 0.88)": lambda rng, n: Draw(
            np.abs(lm.simulate.garch(n, 0.08, 0.88, rng=rng)), (SHORT,), 0.0
        ),
        "ARMA(0.7, -0.4)": _named("arma", (SHORT,), 0.0, ar=0.7, ma=-0.4),
        "ARMA(0.9, -0.7)": _named("arma", (SHORT,), 0.0, ar=0.9, ma=-0.7),
        "AR(0.95)": _named("arma", (SHORT,), 0.0, ar=0.95),
    },
    "The papers' processes": {
        "mean_plus_noise": _named("mean_plus_noise", _EITHER),
        "stopbreak": _named("stopbreak", _EITHER),
        "markov_switching": _named("markov_switching", _EITHER),
        "stochastic_unit_root": _named("stochastic_unit_root", _EITHER),
        "linear_trend": _named("linear_trend", _EITHER, 0.0),
        "power_trend": _named("power_trend", _EITHER, 0.0),
        "mean_break": _named("mean_break", (SPURIOUS,), 0.0),
        "squared larch, d = 0.3": lambda rng, n: Draw(
            lm.simulate.larch(n, 0.3, burn_in=3000, rng=rng) ** 2, (LONG,), 0.3
        ),
    },
}
