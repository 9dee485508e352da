"""What `diagnose` returns."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from pylmtest.analyses.results import diagnosis_figure, diagnosis_report
from pylmtest.analyses.results.diagnosis_record import Record
from pylmtest.io.output import write_atomically
from pylmtest.report.writers import WRITERS, format_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Diagnosis(Record):
    """A verdict on a series, with its evidence.

    Attributes
    ----------
    verdict : str
        "short memory", "antipersistent", "long memory", "spurious long memory", "nonstationary"
        or "inconclusive".
    probabilities : dict
        The probability of each verdict other than "inconclusive".
    explanation, advice : str
        The reason for the verdict, and what to do next.
    models : dict
        For each named model, the leading one first: its ``verdict``, ``prior``, ``probability``
        and ``estimates``, and in ``shifts_after`` the number of rows before each of its shifts.
    estimate : Estimate
        The leading model's d, after any trend or shifts. Its interval is a posterior one, given
        the verdict if ``assumes_verdict`` is true, and otherwise over all the models.
    periods : tuple of float
        The seasonal periods and regular cycles that were removed, in observations.
    breaks : tuple
        The label of the last value before each shift in level.
    other_priors : dict
        The leading verdict's probability under each of four other priors.
    robustness : str
        The same in a sentence, which says if another verdict then leads.
    results : dict of TestResult
        The tests, by function name. This and the next three are empty with ``tests=False``.
    joint_pvalues : dict
        One p-value for all the tests of each question.
    d_by_bandwidth : dict
        For comparison, `two_step_whittle` on what the tests saw, by number of frequencies.
    bic_differences : dict
        For comparison, how far the BIC of the best ARMA, ARFIMA and shifting-level model is above
        the lowest.
    alpha : float
        The level of the tests and of the interval.
    seed : int
        The seed of the bootstrap.
    settings : dict
        The options ``period`` and ``tests``.
    notes : tuple of str
        What was done to the series, and any test that could not be run.
    series : Series
        The values used, with NaN in the gaps.
    adjusted : Series
        What the tests saw: seasons removed, and gaps and extreme values filled by a draw.
    level : Series
        The leading model's fitted level.

    Examples
    --------
    >>> import pylmtest as lm
    >>> diagnosis = lm.diagnose(lm.datasets.load("nile"))
    >>> diagnosis.probabilities["long memory"] > 0.9, diagnosis.results["adf_test"].reject()
    (True, True)
    """

    def plot(self) -> Figure:
        """Draw the series with its level, breaks and gaps, the probabilities, and what is left."""
        return diagnosis_figure.overview(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a report. The suffix gives the format: .html, .md, .tex, .csv, .json or .txt."""
        write_atomically(path, WRITERS[format_of(path)](diagnosis_report.as_document(self)))

    def __repr__(self) -> str:
        return diagnosis_report.as_text(self)

    def _repr_html_(self) -> str:
        return diagnosis_report.as_notebook_html(self)
