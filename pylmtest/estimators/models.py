"""The options, order selection and results of the parametric estimators."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from scipy.linalg import block_diag
from scipy.special import ndtri

from pylmtest.core import options
from pylmtest.core.arrays import Floats, Ints, objects
from pylmtest.core.errors import InputError, OptionError, refuse
from pylmtest.core.method import Note, entries
from pylmtest.core.options import CRITERIA, Criterion, Options
from pylmtest.core.references import EXACT, SEVERAL_PARAMETERS, Comparison, grid
from pylmtest.core.results import ModelFit
from pylmtest.core.tuning import USUAL_BANDWIDTH, floor_power
from pylmtest.estimators.base import Estimates, differ
from pylmtest.kernels.numerical.detrend import detrend
from pylmtest.kernels.spectral import whittle_stderr
from pylmtest.kernels.spectral.parametric import (
    MEMORY_LIMIT,
    Arfima,
    Fexp,
    FractionalGaussianNoise,
    SpectralModel,
)
from pylmtest.kernels.spectral.whittle import Ordinates

Model: TypeAlias = Literal["arfima", "fgn", "fexp"]
Order: TypeAlias = tuple[int, int] | int | Criterion

MODEL_CASES: list[Options] = [
    {},
    {"order": (1, 0)},
    {"order": (0, 1)},
    {"model": "fgn"},
    {"model": "fexp", "order": 2},
]
_LARGEST_ORDER = 20
_VALUES_PER_PARAMETER = 4

# The tuning constants below are conventions of this package, unless a source is named.

# An AR and an MA root of this modulus, and this close together, shape only a few ordinates.
_NEAR_UNIT_CIRCLE = 0.95
_CANCELLING_GAP = 0.05
# As a share of the largest; a smaller one is rounding error.
_SMALLEST_EIGENVALUE = 1e-14
# Beran's test is one-sided at 5%. The score test for one more term is two-sided at 2%, so that it
# adds few false notes.
_FIT_CRITICAL = ndtri(0.95)
_MISSING_TERM_CRITICAL = ndtri(0.99)


class Terms(NamedTuple):
    """The regression terms of the mean: their number, and any reported names and estimates."""

    size: int = 1
    names: tuple[str, ...] = ()
    values: Floats = np.empty(0)
    covariance: Floats = np.empty((0, 0))

    def times(self, exponent: int) -> Terms:
        values, covariance = (
            np.ldexp(self.values, exponent),
            np.ldexp(self.covariance, 2 * exponent),
        )
        return self._replace(values=values, covariance=covariance)


@dataclass(frozen=True)
class Fit:
    """One model fitted to one series."""

    model: SpectralModel
    point: Floats
    sigma2: float
    loglik: float
    nobs: int
    terms: Terms = field(default_factory=Terms)

    @property
    def order(self) -> tuple[int, int]:
        return getattr(self.model, "p", 0), getattr(self.model, "q", 0)

    @cached_property
    def coefficients(self) -> Floats:
        return np.asarray(self.model.coefficients(self.point[None])[0])

    @property
    def is_redundant(self) -> bool:
        """Whether AR and MA roots all but cancel by the unit circle, to fit a few ordinates."""
        if not isinstance(self.model, Arfima) or not all(self.order):
            return False
        _, ar, ma = self.model.split(self.coefficients)
        poles, zeros = (np.roots(np.r_[1.0, terms]) for terms in (-ar, ma))
        gaps = np.subtract.outer(
            poles[np.abs(poles) > _NEAR_UNIT_CIRCLE], zeros[np.abs(zeros) > _NEAR_UNIT_CIRCLE]
        )
        return bool((np.abs(gaps) < _CANCELLING_GAP).any())

    def criterion(self, name: str) -> float:
        penalty = 2 if name == "aic" else math.log(self.nobs)
        return -2 * self.loglik + penalty * (self.point.size + 1 + self.terms.size)

    def limit_covariance(self) -> Floats:
        return _inverse(self.nobs * self.model.information(self.coefficients))

    def covariance(self, slopes: Floats) -> Floats:
        """Invert the information in the series' own frequencies, given the slopes of log g there.

        The limit counts frequencies below 2 pi / n too, which say most about d.
        """
        centred = detrend(slopes)
        inverse, jacobian = _inverse(centred @ centred.T), self.model.jacobian(self.point)
        excess = whittle_stderr.second_order(inverse[0] @ centred)
        return np.asarray((1 + excess) * jacobian.T @ inverse @ jacobian)


def _inverse(information: Floats) -> Floats:
    # The floor keeps the variances finite, if huge, when an AR and an MA root cancel.
    sizes, axes = np.linalg.eigh(information)
    return np.asarray(axes / np.maximum(sizes, _SMALLEST_EIGENVALUE * sizes[-1]) @ axes.T)


def resolve_models(
    model: Model, order: Order, max_order: tuple[int, int], n: int
) -> tuple[list[SpectralModel], dict[str, Any]]:
    """Return the models to fit, and the options as checked."""
    max_order = _as_pair("max_order", max_order)
    if options.match(order, CRITERIA):
        usable = {"arfima": max_order, "fexp": (max_order[0], 0), "fgn": (0, 0)}[model]
        orders = list(product(range(usable[0] + 1), range(usable[1] + 1)))
    else:
        orders = [_as_pair("order", order, ", 'aic' or 'bic'")]
        if (model == "fgn" and any(orders[0])) or (model == "fexp" and orders[0][1]):
            allowed = "(0, 0)" if model == "fgn" else "p or (p, 0)"
            raise OptionError(f"With model={model!r}, order must be {allowed}; got {order!r}.")
    least = _VALUES_PER_PARAMETER * (sum(orders[-1]) + 3)
    if n < least:
        raise InputError(
            f"The series is too short for order {orders[-1]}: it has {n} values, and at least "
            f"{least} are needed."
        )
    models: list[SpectralModel] = [
        Arfima(p, q)
        if model == "arfima"
        else Fexp(p)
        if model == "fexp"
        else FractionalGaussianNoise()
        for p, q in orders
    ]
    return models, {"model": model, "order": None, "max_order": max_order}


def _as_pair(name: str, value: object, also: str = "") -> tuple[int, int]:
    pair = (value, 0) if options.is_integer(value) else value
    if not options.is_pair(pair) or not all(
        options.is_integer(k) and 0 <= k <= _LARGEST_ORDER for k in pair
    ):
        raise OptionError(
            f"{name} must be a pair (p, q) of integers from 0 to {_LARGEST_ORDER}{also}; "
            f"got {value!r}."
        )
    return int(pair[0]), int(pair[1])


def order_choice(r_function: str, longest: int) -> Comparison:
    options = grid(order=CRITERIA, max_order=[(1, 0), (0, 1)])
    tolerances = {"order": EXACT, "d": SEVERAL_PARAMETERS}
    return Comparison(r_function, tolerances, options, "plain R, order choice", longest=longest)


@dataclass(kw_only=True)
class ModelEstimates(Estimates):
    """A fitted model for each series, and the ``ratios`` of its periodogram to that model."""

    fits: list[Fit]
    covariances: list[Floats]
    ratios: Floats
    missing_terms: Floats

    def checked(self) -> ModelEstimates:
        """Add notes on the fits that the series contradicts."""
        n = self.fits[0].nobs
        count = min(floor_power(n, USUAL_BANDWIDTH), self.ratios.shape[1])
        change, stderr = whittle_stderr.leftover_memory(
            self.ratios[:, :count], whittle_stderr.log_gains(count, n)
        )
        advice = "so d may be biased and its interval may miss it. Try order='bic', or diagnose."
        self.notes += [
            Note(
                f"The model fails Beran's test of fit at 5%, {advice}",
                whittle_stderr.beran_statistic(self.ratios, n) > _FIT_CRITICAL,
            ),
            Note(
                f"One more short-run term would fit clearly better, {advice}",
                np.abs(self.missing_terms) > _MISSING_TERM_CRITICAL,
            ),
            Note(
                f"The low frequencies alone give another d than the model does, {advice}",
                differ(change, self.stderr, stderr),
            ),
        ]
        return self

    def restore_units(self, exponents: Ints) -> None:
        with np.errstate(over="ignore", under="ignore"):
            variances = np.ldexp([fit.sigma2 for fit in self.fits], 2 * exponents)
        refuse(
            (variances == np.inf) | (variances == 0),
            "The variance of the series is beyond the range of floating point; rescale it.",
        )
        self.fits = [
            replace(
                fit,
                sigma2=variance,
                loglik=fit.loglik - fit.nobs * exponent * math.log(2),
                terms=fit.terms.times(exponent),
            )
            for fit, variance, exponent in zip(
                self.fits, variances, exponents.tolist(), strict=True
            )
        ]

    def columns(self) -> dict[str, Any]:
        def terms(fit: Fit, prefix: str) -> tuple[float, ...]:
            named = zip(fit.model.names, fit.coefficients.tolist(), strict=True)
            return tuple(value for name, value in named if name.startswith(prefix))

        return {
            **super().columns(),
            **{
                name: objects([terms(fit, name) for fit in self.fits])
                for name in ("ar", "ma", "theta")
            },
            "sigma2": np.array([fit.sigma2 for fit in self.fits]),
            "loglik": np.array([fit.loglik for fit in self.fits]),
            **{name: np.array([fit.criterion(name) for fit in self.fits]) for name in CRITERIA},
        }

    def result(self, **common: Any) -> ModelFit:
        fit = self.fits[0]
        # The level's estimates are asymptotically independent of the noise's.
        covariance = block_diag(self.covariances[0], fit.terms.covariance)
        names, values = (
            (*fit.model.names, *fit.terms.names),
            np.r_[fit.coefficients, fit.terms.values],
        )
        return ModelFit(
            **common,
            **entries(self.columns()),
            coefficients=dict(zip(names, values.tolist(), strict=True)),
            stderrs=dict(zip(names, np.sqrt(covariance.diagonal()).tolist(), strict=True)),
            covariance=tuple(map(tuple, covariance.tolist())),
        )


def choose(
    fits_by_model: list[list[Fit]],
    order: Order,
    parameters: dict[str, Any],
    ordinates: Ordinates,
    bounds: tuple[float, float] = (-MEMORY_LIMIT, MEMORY_LIMIT),
) -> ModelEstimates:
    """Keep each series' best fit, by the criterion that ``order`` names."""
    criterion = options.match(order, CRITERIA) or "aic"
    fits = [
        min(row, key=lambda fit: (fit.is_redundant, fit.criterion(criterion)))
        for row in zip(*fits_by_model, strict=True)
    ]
    covariances, missing_terms, ratios = [], [], ordinates.values.copy()
    for fit, row in zip(fits, ratios, strict=True):
        spectrum = fit.model.log_spectrum(fit.point[None], ordinates.frequencies)
        covariances.append(fit.covariance(spectrum.slopes[0]))
        row *= np.exp(-spectrum.values[0])
        missing_terms.append(
            whittle_stderr.missing_term(row, spectrum.slopes[0], ordinates.frequencies)
        )
    on_edge = np.array([(np.abs(fit.point) >= fit.model.limits()[1])[1:].any() for fit in fits])
    return ModelEstimates(
        fits=fits,
        covariances=covariances,
        ratios=ratios,
        missing_terms=np.array(missing_terms),
        d=np.array([fit.point[0] for fit in fits]),
        stderr=np.sqrt([covariance[0, 0] for covariance in covariances]),
        asymptotic_stderr=np.sqrt([fit.limit_covariance()[0, 0] for fit in fits]),
        bounds=bounds,
        nobs=fits[0].nobs,
        parameters={**parameters, "order": objects([fit.order for fit in fits])},
        notes=[
            Note(
                "An AR or MA root is on the unit circle; the standard errors do not hold.", on_edge
            )
        ],
    )
