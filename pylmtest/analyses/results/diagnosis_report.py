"""A diagnosis as a screen of text, and as a report."""

from __future__ import annotations

import html
import textwrap
from dataclasses import replace

from pylmtest.analyses.results.diagnosis_figure import separate_panels
from pylmtest.analyses.results.diagnosis_record import Record
from pylmtest.analyses.verdict.memory import WeighedEstimate
from pylmtest.bayes.models import INCONCLUSIVE
from pylmtest.catalogue import TESTS
from pylmtest.core.display import format_number, format_percent, format_pvalue
from pylmtest.procedures.questions import QUESTIONS
from pylmtest.report.document import Document, Section, Table
from pylmtest.report.results import describe_data, method_sentence, provenance_section

_WIDTH = 100
_JOINTLY = "All together"
_WEIGHING = (
    "Each model's probability is its prior times its marginal likelihood, in which the cosine "
    "coefficients of the adjusted series are independent normals with the model's spectrum for "
    "their variances. The interval for d is a posterior one, from the same weights. The manual's "
    'page "The weighing" states every prior.'
)


def _lead(found: Record) -> tuple[str, ...]:
    low, high = found.estimate.confidence_interval(1 - found.alpha)
    digits = 2 if high - low > 0.02 else 3
    d, *ends = (f"{round(v, digits) + 0.0:.{digits}f}" for v in (found.estimate.d, low, high))
    estimate = f"d = {d}, {100 * (1 - found.alpha):g}% interval {' to '.join(ends)}"
    if found.verdict == INCONCLUSIVE or not found.probabilities:
        return found.explanation, f"{estimate}.", f"Next: {found.advice}"
    if found.level.min() < found.level.max():
        estimate += ", about the fitted level"
    assumes_verdict = isinstance(found.estimate, WeighedEstimate) and found.estimate.assumes_verdict
    shares = {verdict: format_percent(share) for verdict, share in found.probabilities.items()}
    second = sorted(shares, key=found.probabilities.__getitem__)[-2]
    return (
        f"Probability {shares[found.verdict]}. The runner-up is {second}, at {shares[second]}.",
        found.explanation,
        f"Given this verdict, {estimate}." if assumes_verdict else f"{estimate}.",
        f"Next: {found.advice}",
    )


def _model_table(found: Record) -> Table:
    rows: list[tuple[str, ...]] = [
        (name, model["verdict"], f"{model['prior']:.1%}", format_percent(model["probability"]))
        for name, model in found.models.items()
    ]
    return Table(("Model", "Verdict", "Prior", "Probability"), rows, numeric=2)


def _likely_models(found: Record) -> str:
    likely = [
        f"{name} {format_percent(model['probability'])} (prior {100 * model['prior']:g}%)"
        for name, model in found.models.items()
        if model["probability"] >= 0.05
    ]
    return f"Models: {', '.join(likely)}. {found.robustness}"


def _evidence_table(found: Record) -> Table:
    def marked(pvalue: float, is_bound: bool) -> str:
        return format_pvalue(pvalue, is_bound) + (" *" if pvalue < found.alpha else "\u2007\u00a0")

    rows: list[tuple[str, ...]] = []
    for question, joint in found.joint_pvalues.items():
        rows.append((QUESTIONS[question],))
        for test in TESTS:
            if test.question == question and (result := found.results.get(test.name)):
                name, pvalue = (
                    result.title.removesuffix(" test"),
                    marked(result.pvalue, result.pvalue_is_bound),
                )
                rows.append((name, result.null, format_number(result.statistic), pvalue))
        rows.append((_JOINTLY, "", "", marked(joint, False)))
    return Table(("Test", "Null", "Statistic", "p-value"), rows, numeric=2)


def _key(found: Record) -> str:
    return f"A star marks rejection at the {100 * found.alpha:g}% level, by bootstrap p-values."


def _notes(found: Record) -> tuple[str, ...]:
    return tuple(f"Note: {note}" for note in found.notes)


def as_text(found: Record) -> str:
    above = (f"Verdict: {found.verdict}", *_lead(found), _likely_models(found), *_notes(found))
    lines = [textwrap.fill(text, _WIDTH) for text in above]
    if not found.results:
        return "\n".join(lines)
    table = _evidence_table(found)
    lines.append("")
    for row in [table.header, *table.rows]:
        if len(row) == 1:
            lines.append(row[0])
        else:
            pvalue = row[3].rstrip("\u2007\u00a0 *")
            lines.append(
                f"  {row[0]:28}{row[1]:49}{row[2]:>9}{pvalue:>10}{' *' * row[3].endswith('*')}"
            )
    return "\n".join([*lines, _key(found)])


def as_notebook_html(found: Record) -> str:
    texts = (*_lead(found), _likely_models(found), *_notes(found))
    page = f"<h3>Verdict: {html.escape(found.verdict)}</h3>"
    page += "".join(f"<p>{html.escape(text)}</p>" for text in texts)
    if not found.results:
        return page
    table, left = _evidence_table(found), ' style="text-align:left"'
    rows = "".join(
        f'<tr><th colspan="4"{left}>{html.escape(row[0])}</th></tr>'
        if len(row) == 1
        else "<tr>"
        + "".join(f"<td{left * (i < 2)}>{html.escape(cell)}</td>" for i, cell in enumerate(row))
        + "</tr>"
        for row in [table.header, *table.rows]
    )
    return f"{page}<table>{rows}</table><p>{html.escape(_key(found))}</p>"


def _methods(found: Record) -> tuple[str, ...]:
    results = [*found.results.values()]
    if not results:
        return (_WEIGHING,)
    inference = (
        f"Each p-value comes from {results[0].parameters['n_resamples']:,} series simulated under "
        "a fitted null model, which the JSON report gives, with all estimation and automatic "
        "tuning redone. The joint p-value of a question is that of its most extreme test among "
        "those series (Westfall and Young 1993); for the first question it also covers V/S with "
        "long lags, and Lobato-Robinson at a narrow bandwidth."
    )
    # A test's own working value of d is not the report's d.
    tuned = (replace(r, parameters={**r.parameters, "d": None}) for r in results)
    return _WEIGHING, inference, " ".join(map(method_sentence, tuned))


def as_document(
    found: Record, origin: str = "", call: str = "", extra: tuple[Section, ...] = ()
) -> Document:
    data = found.to_dict()
    data["provenance"]["call"] = call or data["provenance"]["call"]
    sections = (
        *([Section("Notes", paragraphs=found.notes)] if found.notes else []),
        Section("Models", _model_table(found), (found.robustness,)),
        *([Section("Evidence", _evidence_table(found), (_key(found),))] if found.results else []),
        *extra,
        Section("Methods", paragraphs=_methods(found)),
        provenance_section(data["provenance"], ("Seed", str(found.seed))),
    )
    # With no tests, one row still carries the verdict.
    frame = found.to_frame().reset_index().reindex(range(max(len(found.results), 1)))
    frame = frame.assign(
        verdict=found.verdict,
        column=str(found.series.name or ""),
        **{f"probability_{v.replace(' ', '_')}": p for v, p in found.probabilities.items()},
        d=found.estimate.d,
        periods=" ".join(f"{period:g}" for period in found.periods),
        breaks="; ".join(map(str, data["breaks"])),
    )
    return Document(
        f"Verdict: {found.verdict}",
        describe_data(found.series, origin),
        _lead(found),
        sections,
        as_text(found),
        data,
        frame,
        lambda: separate_panels(found),
    )
