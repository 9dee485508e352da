"""Weigh: give each named model its probability, and sum up what it says of the series."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pylmtest.bayes.fits import Candidate, Shifts, all_candidates
from pylmtest.bayes.likelihood import Cosines
from pylmtest.bayes.models import MODELS, VERDICTS
from pylmtest.bayes.shifts import shifting_levels
from pylmtest.core.arrays import Floats
from pylmtest.kernels.numerical.importance_sampling import log_sum

# The error allowed in each candidate's weight, as a share of the largest weight.
_ERROR = 0.005
_TOO_CLOSE = 0.1  # Rough integrals cannot choose between sets of dates this near in log weight.
# Below this p-value the faster frequencies are given up, while enough coefficients remain.
_MISFIT, _FEWEST_COEFFICIENTS = 0.001, 64


@dataclass(frozen=True)
class Explanation:
    """One named model, weighed. ``estimates`` and ``dates`` are those of its likeliest variant.

    ``d_values`` and ``d_weights`` are the law of d, given this model. ``by_shifts`` has, for each
    number of shifts, the log probability of the model with so many, and its mean d.
    """

    name: str
    verdict: str
    prior: float
    probability: float
    with_half_sizes: float
    estimates: dict[str, float] = field(default_factory=dict)
    dates: tuple[int, ...] = ()
    d_values: Floats = field(default_factory=lambda: np.zeros(1))
    d_weights: Floats = field(default_factory=lambda: np.ones(1))
    by_shifts: dict[int, tuple[float, float]] = field(default_factory=dict)


@dataclass(frozen=True)
class Weighing:
    """The explanations, with the leader's level and the p-value of its residuals.

    The leader comes first: it is the likeliest model of the likeliest verdict. ``reach`` is the
    length of a series that has as many frequencies as were used.
    """

    explanations: tuple[Explanation, ...]
    level: Floats
    residual_pvalue: float
    reach: int


def _shares(logs: Sequence[float]) -> Floats:
    return np.asarray(np.exp(np.array(logs) - log_sum(np.array(logs))))


def _ranked(candidates: list[Candidate]) -> list[tuple[float, list[Candidate]]]:
    """Gather the orders of each variant and set of dates, with their log weight, best first."""
    alike: dict[tuple[int, tuple[int, ...]], list[Candidate]] = {}
    for candidate in candidates:
        alike.setdefault((id(candidate.model), candidate.dates), []).append(candidate)
    weighted = [(log_sum(np.array([c.log_mass for c in same])), same) for same in alike.values()]
    return sorted(weighted, key=lambda pair: -pair[0])


def _likeliest(candidates: list[Candidate]) -> Candidate:
    return max(_ranked(candidates)[0][1], key=lambda candidate: candidate.log_mass)


def _by_shifts(group: list[Candidate], whole: float) -> dict[int, tuple[float, float]]:
    found = {}
    for count in {len(candidate.dates) for candidate in group}:
        same = [candidate for candidate in group if len(candidate.dates) == count]
        logs = [candidate.log_mass for candidate in same]
        d = _shares(logs) @ [candidate.d @ candidate.integral.shares for candidate in same]
        found[count] = log_sum(np.array(logs)) - whole, round(float(d), 12)
    return found


def refine(candidates: list[Candidate]) -> None:
    """Make each integral as precise as its weight deserves."""
    best = -math.inf
    for candidate in sorted(candidates, key=lambda candidate: -candidate.log_mass):
        candidate.integral.refine(best + math.log(_ERROR) - candidate.log_prior)
        best = max(best, candidate.log_mass)


def _integrated(data: Cosines, shifts: Shifts) -> dict[str, list[Candidate]]:
    """Return the candidates by name."""
    refine(candidates := [*all_candidates(data, shifts)])
    groups = {m.name: [c for c in candidates if c.model.name == m.name] for m in MODELS}
    for group in groups.values():
        (first, leading), *rest = _ranked(group)
        if leading[0].dates and rest and first - rest[0][0] < _TOO_CLOSE:
            for candidate in (*leading, *rest[0][1]):
                candidate.integral.refine()
        # Even a hopeless model's estimates are reported, so its peak must be found.
        _likeliest(group).integral.find_peak()
    return groups


def weigh_all_frequencies(
    data: Cosines, unit: float = 1.0, shifts: Shifts = shifting_levels
) -> Weighing:
    groups = _integrated(data, shifts)
    whole = log_sum(np.array([c.log_mass for group in groups.values() for c in group]))
    shares, with_half_sizes = (
        _shares([log_sum(np.array([*map(mass, group)])) for group in groups.values()]).tolist()
        for mass in (lambda c: c.log_mass, lambda c: c.log_mass_with_half_sizes)
    )
    explanations, likeliest = [], {name: _likeliest(group) for name, group in groups.items()}
    for (name, group), share, other in zip(groups.items(), shares, with_half_sizes, strict=True):
        within = zip(_shares([c.log_mass for c in group]), group, strict=True)
        explanations.append(
            Explanation(
                name,
                group[0].model.verdict,
                round(sum(model.weight for model in MODELS if model.name == name), 6),
                share,
                other,
                likeliest[name].estimates(unit),
                likeliest[name].dates,
                np.concatenate([c.d for c in group]),
                np.concatenate([weight * c.integral.shares for weight, c in within]),
                _by_shifts(group, whole),
            )
        )
    top = max(VERDICTS, key=lambda v: sum(e.probability for e in explanations if e.verdict == v))
    explanations.sort(key=lambda e: -e.probability)
    first = next(e for e in explanations if e.verdict == top)
    leader = likeliest[first.name]
    return Weighing(
        (first, *(e for e in explanations if e is not first)),
        unit * leader.level(),
        leader.residual_pvalue(),
        data.bands.reach,
    )


def weigh(data: Cosines, unit: float = 1.0, shifts: Shifts = shifting_levels) -> Weighing:
    """Weigh the models on as many frequencies as the leader can describe.

    Short-run dynamics that no model has would otherwise be taken up by d.
    """
    while True:
        weighing = weigh_all_frequencies(data, unit, shifts)
        fewer = data.bands.slowest(data.bands.reach // (4 if data.count > 4096 else 2))
        if weighing.residual_pvalue >= _MISFIT or fewer.count < _FEWEST_COEFFICIENTS:
            return weighing
        data = replace(data, bands=fewer)
