"""The declaration of a hypothesis test, with its asymptotic and simulated p-values."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from pylmtest.bootstrap.draws import whole_seed
from pylmtest.core import options
from pylmtest.core.arrays import Bools, Floats
from pylmtest.core.errors import DegenerateSeriesError
from pylmtest.core.method import Checks, Loudness, Method, Note, rescale
from pylmtest.core.options import Options
from pylmtest.core.results import TestResult
from pylmtest.kernels.arfima import short_run
from pylmtest.procedures.questions import BOOTSTRAPS, Question, Simulation
from pylmtest.procedures.statistics import LEVELS, Statistics, crossed

FEWEST_RESAMPLES, MOST_RESAMPLES = 19, 1_000_000
_USUAL_RESAMPLES = 999
_NOTHING_DRAWN = "The p-value is asymptotic; rng and n_resamples need method='bootstrap'."
SHORT_RUN = (
    "The series' own short-run autocorrelation could explain a p-value this small: the evidence "
    'weakens or goes when that is filtered out. Use method="bootstrap", which allows for it.'
)

# The filter is itself estimated, so a rejection must survive it with room to spare. This factor on
# the p-value is a convention of this package.
_RETEST_MARGIN = 2.0


@dataclass(frozen=True)
class Procedure(Method[TestResult]):
    """A hypothesis test. Its batch function sees only the options that shape the statistic.

    It is bootstrapped from its question's null model, unless ``simulations`` has another.
    ``in_verdict`` lists the options with which it joins `diagnose`. The first set is reported; any
    others join the question's joint p-value, so that this rests on no one choice.
    """

    batch: Callable[..., Statistics]
    _: KW_ONLY
    question: Question
    if_integrated: Loudness = "ignore"
    in_verdict: Sequence[Options] = ()
    simulations: Mapping[str, Simulation] = field(default_factory=dict)
    # Each resample has its own estimate of d. If the null distribution depends much on d, the
    # bootstrap compares p-values and not statistics.
    compares_pvalues: bool = False

    @cached_property
    def bootstrap(self) -> Simulation:
        return self.simulations.get("bootstrap") or BOOTSTRAPS[self.question]

    def _option_checks(self) -> Checks:
        return super()._option_checks() | {
            "n_resamples": partial(options.integer, least=FEWEST_RESAMPLES, most=MOST_RESAMPLES),
            "rng": lambda name, value: options.seed(value),
        }

    def statistic_settings(self, given: Options) -> Options:
        """Complete the options that the batch function takes."""
        settings = self.settings(given)
        return {name: settings[name] for name in settings.keys() - {"method", "n_resamples", "rng"}}

    def comparable(self, simulated: Statistics, own: Statistics) -> Floats:
        """Return simulated statistics on the scale of the series' own."""
        if not self.compares_pvalues:
            return simulated.statistic
        return simulated.distribution.matching(simulated.statistic, own.distribution)

    def evaluate(self, x: Floats, settings: Options) -> Statistics:
        settings = self.checked(settings)
        method, count, rng = (
            settings.pop("method"),
            settings.pop("n_resamples"),
            settings.pop("rng"),
        )
        found = self.batch(x, **settings)
        if method == "asymptotic":
            if rng is not None or count != _USUAL_RESAMPLES:
                found.notes.append(Note(_NOTHING_DRAWN))
            self._qualify_rejections(x, settings, found)
            return found
        simulation, seeds = (
            self.simulations.get(method, self.bootstrap),
            [whole_seed(rng) for _ in x],
        )
        nulls, drawn = [], []
        for row, seed in enumerate(seeds):
            series = x[row : row + 1]
            try:
                own = found if len(x) == 1 else self.batch(series, **settings)
                nulls.append(simulation.null(series, own))
                again = {**settings, **simulation.pinned(nulls[-1])}
                batches = nulls[-1].batches(x.shape[-1], count, seed)
                drawn.append(
                    np.concatenate(
                        [self.comparable(self.batch(batch, **again), own) for batch in batches]
                    )
                )
            except DegenerateSeriesError as error:
                raise DegenerateSeriesError(
                    f"The {method} p-value failed. {error}", np.arange(len(x)) == row
                ) from None
        found.use_draws(method, np.array(drawn), nulls, seeds)
        return found

    def _qualify_rejections(self, x: Floats, settings: Options, found: Statistics) -> None:
        """Add a note to each asymptotic rejection that may be due to size distortion."""
        for note in found.cautions:
            found.notes.append(Note(note.text, (found.pvalues()[0] < max(LEVELS)) & note.rows))
        if (family := self.bootstrap.family) is not None:
            pvalues, trend = found.pvalue_columns()[0], found.parameters.get("trend")
            rows = partial(self._due_to_short_run, x, settings, pvalues, family, trend)
            found.notes.append(Note(SHORT_RUN, rows))

    def _due_to_short_run(
        self, x: Floats, settings: Options, pvalues: Any, family: short_run.Family, trend: Any
    ) -> Bools:
        """Mark the rejections that weaken when the short-run dynamics are filtered out."""
        pvalues = np.atleast_1d(pvalues)
        doubted: Bools = pvalues < max(LEVELS)
        if not doubted.any():
            return doubted
        models = short_run.fit(x if doubted.all() else x[doubted], family, trend)
        has_dynamics = models[:, 1:].any(axis=1)
        doubted[doubted] = has_dynamics
        if doubted.any():
            filtered = short_run.remove(x[doubted], models[has_dynamics])
            doubted[doubted] = crossed(
                pvalues[doubted], self._retest(filtered, settings), _RETEST_MARGIN
            )
        return doubted

    def _retest(self, x: Floats, settings: Options) -> Floats:
        """Return asymptotic p-values; 1 where they are unreliable or the series is degenerate."""
        try:
            again = self.batch(rescale(x)[0], **settings)
        except DegenerateSeriesError:
            if len(x) == 1:
                return np.ones(1)
            return np.hstack([self._retest(row[None], settings) for row in x])
        doubtful = sum(note.rows for note in again.cautions)
        return np.where(doubtful, 1.0, again.pvalues()[0])
