"""Rules for the number of lags, the number of frequencies and the number of epochs."""

from __future__ import annotations

import math

import numpy as np

from pylmtest.core import options
from pylmtest.core.arrays import Floats, Ints, dot
from pylmtest.core.errors import InputError, OptionError
from pylmtest.core.method import Note
from pylmtest.core.options import LAG_RULES

FEWEST_FREQUENCIES = 2

# A factor that lifts a power such as 1000 ** (1/3) = 9.999... over its rounding error.
ROUNDING_GUARD = 1 + 1e-14
# The exponent of n for a local Whittle bandwidth that no paper prescribes. It is a convention of
# this package, between sqrt(n) and the rate n^0.8 of least mean squared error.
USUAL_BANDWIDTH = 0.65
# The factors of (n / 100)^(1/4) in Schwert's (1989) lag rules, as in R's tseries and urca.
SCHWERT_SHORT = 4
SCHWERT_LONG = 12
# Newey and West's (1994) constant for the Bartlett kernel, and their rate for the pilot lags.
_BARTLETT_CONSTANT = 1.1447
_PILOT_EXPONENT = 2 / 9


def floor_power(base: float, exponent: float, factor: float = 1.0) -> int:
    """Return floor(factor * base ** exponent), with exact roots coming out whole."""
    return math.floor(factor * math.pow(base, exponent) * ROUNDING_GUARD)


def autocorrelation(residuals: Floats, lag: int = 1) -> Floats:
    return dot(residuals[:, lag:], residuals[:, :-lag]) / dot(residuals, residuals)


def resolve_lags(lags: object, residuals: Floats) -> tuple[int | Ints, list[Note]]:
    """Turn a number or a rule into lags; a rule that reads the data gives one for each row.

    "andrews" is the AR(1) plug-in rule of Andrews (1991). "newey-west" is the rule of Newey and
    West (1994), in the form of Hobijn, Franses and Ooms (2004).
    """
    n = residuals.shape[-1]
    rule = options.match(lags, LAG_RULES)
    if rule is None:
        if not options.is_integer(lags) or lags < 0:
            raise OptionError(
                f"lags must be a non-negative integer, {options.listed(LAG_RULES)}; got {lags!r}."
            )
        return at_most("lags", int(lags), n - 1, n), []
    if rule == "cube-root":
        return floor_power(n, 1 / 3), []
    if rule in ("short", "long"):
        return floor_power(n / 100, 1 / 4, SCHWERT_SHORT if rule == "short" else SCHWERT_LONG), []
    with np.errstate(divide="ignore"):
        wanted = _andrews(residuals) if rule == "andrews" else _newey_west(residuals)
    capped = Note(
        f"The {rule} rule asked for more lags than exist; {n - 1} were used.", wanted >= n
    )
    return np.minimum(wanted, n - 1).astype(int), [capped]


def _andrews(residuals: Floats) -> Floats:
    r = autocorrelation(residuals)
    return np.asarray(np.cbrt(1.5 * residuals.shape[-1] * (2 * r / (1 - r**2)) ** 2))


def _newey_west(residuals: Floats) -> Floats:
    n = residuals.shape[-1]
    pilot = np.arange(1, floor_power(n, _PILOT_EXPONENT) + 1)
    r = np.stack([autocorrelation(residuals, lag) for lag in map(int, pilot)], axis=1)
    return np.asarray(
        _BARTLETT_CONSTANT
        * np.cbrt(n * (2 * (r * pilot).sum(axis=1) / (1 + 2 * r.sum(axis=1))) ** 2)
    )


def resolve_bandwidth(
    bandwidth: object, n: int, most: int | None = None, rule: str = "", name: str = "bandwidth"
) -> int:
    """Turn a number of frequencies, or an exponent of n, into a number of frequencies."""
    if options.is_integer(bandwidth) and bandwidth >= FEWEST_FREQUENCIES:
        count = int(bandwidth)
    elif options.is_number(bandwidth) and 0 < bandwidth < 1:
        count = floor_power(n, float(bandwidth))
    else:
        raise OptionError(
            f"{name} must be {rule}an integer of at least {FEWEST_FREQUENCIES}, or an exponent "
            f"between 0 and 1; got {bandwidth!r}."
        )
    if count < FEWEST_FREQUENCIES:
        raise InputError(
            f"{name}={bandwidth} leaves 1 frequency for {n} values; at least "
            f"{FEWEST_FREQUENCIES} are needed."
        )
    return at_most(name, count, n // 2 if most is None else most, n)


def resolve_epochs(epochs: object, n: int, shortest: int) -> int:
    """Return the number of epochs, each of which needs ``shortest`` values."""
    count = math.isqrt(n) if epochs is None else options.integer("epochs", epochs, 2)
    return at_most("epochs", count, n // shortest, n)


def at_most(name: str, value: int, most: int, n: int) -> int:
    if value > most:
        raise InputError(
            f"{name} is {value}, too many for {n} values; the largest valid value is {most}."
        )
    return value


def whole_blocks(x: Floats, count: int) -> tuple[Floats, list[Note]]:
    """Keep the first values, as many as fill ``count`` equal blocks."""
    spare = x.shape[-1] % count
    note = Note(
        f"The last {spare} of the values did not fill a block and were not used.", spare > 0
    )
    return x[:, :-spare] if spare else x, [note]
