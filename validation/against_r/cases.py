"""The cases of each comparison, and R's recorded answers to them."""

import hashlib
import json
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import pylmtest as lm
from pylmtest.analyses import catalogue
from pylmtest.multivariate.catalogue import SEVERAL, SEVERAL_COMPARISONS
from pylmtest.r import comparison as bridge
from validation.against_r.distributions import DISTRIBUTION_COMPARISONS, POINTS
from validation.against_r.series import STATIONARY, all_series, several_series
from validation.against_r.simulators import SIMULATOR_COMPARISONS
from validation.against_r.verdict_series import verdict_series

COMPARISONS = (
    *catalogue.COMPARISONS,
    *SEVERAL_COMPARISONS,
    *DISTRIBUTION_COMPARISONS,
    *SIMULATOR_COMPARISONS,
)
_RECORDINGS = Path(__file__).with_name("recordings")
_LONGEST_ANSWER = 16


@dataclass(frozen=True)
class Case:
    series: str
    x: np.ndarray
    options: dict

    @property
    def label(self):
        return " ".join([self.series, *(f"{name}={value}" for name, value in self.options.items())])

    @property
    def digest(self):
        return hashlib.sha256(self.x.astype("<f8").tobytes()).hexdigest()[:16]


def cases_of(comparison):
    """Run the first option set on every series, and each other set on a quarter of them in turn."""
    if comparison.key in POINTS:
        return [
            Case("grid", POINTS[comparison.key](options), options) for options in comparison.options
        ]
    if comparison.method == "diagnose":
        return [Case(name, x, comparison.options[0]) for name, x in verdict_series().items()]
    if comparison.method in SEVERAL:
        return [
            Case(name, x, options)
            for options in comparison.options
            for name, x in several_series().items()
            if name.startswith("stationary") or not comparison.stationary_only
        ]
    usable = [
        (name, x)
        for name, x in all_series().items()
        if comparison.shortest <= x.size <= comparison.longest
        and (name in STATIONARY or not comparison.stationary_only)
    ]
    return [
        Case(name, x, options)
        for turn, options in enumerate(comparison.options)
        for name, x in (usable[turn % 4 :: 4] if turn else usable)
    ]


def _thinned(answer):
    """Keep a filtered series' recording small: evenly spread values, with both ends."""
    return answer | {
        name: [v[i] for i in np.linspace(0, len(v) - 1, _LONGEST_ANSWER).astype(int)]
        for name, v in answer.items()
        if len(v) > _LONGEST_ANSWER and name != "models"  # Every model's probability counts.
    }


def differences_in(case, comparison, theirs):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lm.InputWarning)
        ours = _thinned(bridge.ask_python(comparison, case.x, case.options))
    return bridge.compare(comparison, ours, theirs)


def differences(comparison, answers):
    """Compare our numbers with answers from R, given by case label."""
    return [
        (case.label, difference)
        for case in cases_of(comparison)
        for difference in differences_in(case, comparison, answers[case.label])
    ]


def disagreements(comparison, answers):
    return [
        f"{label}: {d.field} is {d.ours}, and {d.theirs} in R (difference {d.size:.1e})"
        for label, d in differences(comparison, answers)
        if not d.agrees
    ]


def ask_r(comparison):
    return {
        case.label: _thinned(bridge.ask_r(comparison, case.x, case.options))
        for case in cases_of(comparison)
    }


def save_recording(comparison, versions, answers):
    entries = {
        c.label: {"digest": c.digest, "answer": answers[c.label]} for c in cases_of(comparison)
    }
    lines = [f"{json.dumps(label)}: {json.dumps(entry)}" for label, entry in entries.items()]
    text = f'{{"versions": {json.dumps(versions)}, "cases": {{\n' + ",\n".join(lines) + "\n}}\n"
    (_RECORDINGS / f"{comparison.key}.json").write_text(text, encoding="utf-8")


def load_recording(comparison):
    """Return the versions and the answers, which must belong to today's inputs."""
    recording = json.loads((_RECORDINGS / f"{comparison.key}.json").read_text(encoding="utf-8"))
    recorded = {label: case["digest"] for label, case in recording["cases"].items()}
    if recorded != {case.label: case.digest for case in cases_of(comparison)}:
        raise ValueError(f"{comparison.key} is stale; run python -m validation.against_r")
    return recording["versions"], {
        label: case["answer"] for label, case in recording["cases"].items()
    }
