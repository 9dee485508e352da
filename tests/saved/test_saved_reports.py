"""Saving, loading and verifying, for every kind of result and every release."""

import json
import pickle
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pylmtest as lm
from pylmtest.cli import main
from pylmtest.core.report import literature
from pylmtest.core.report.writers import WRITERS
from tests.helpers import dated, every_method, noise, quietly, series

pytestmark = quietly
REPORTS = Path(__file__).parents[1] / "data" / "reports"
FLOW = pd.read_csv(REPORTS / "flow.csv", index_col=0)
TIME = np.arange(160)
X = dated(series(160, 0.2) + 3 * (TIME >= 70) + 2 * np.sin(TIME * np.pi / 6), "1990", "MS").rename(
    "x"
)
RETURNS = dated(noise(160, 5), "1990", "MS")
RAIN = pd.DataFrame({"rain": noise(160, 3)}, X.index)
CALLS = {
    "diagnosis": lambda: lm.diagnose(X, alpha=0.1),
    "volatility": lambda: lm.diagnose(RETURNS, of="volatility", tests=False),
    "breaks": lambda: lm.find_breaks(X),
    "regression": lambda: lm.regress(X, RAIN, slope_breaks="1997-01-01", level_breaks="auto"),
    "forecast": lambda: lm.forecast(X, 3, level=(0.8, 0.95), exog=RAIN, future_exog=np.ones(3)),
    "table": lambda: lm.memory_table(X, segments=2),
    "table of estimates": lambda: lm.spurious_table(X),
    "bootstrap": lambda: lm.rs_test(
        X, method="bootstrap", n_resamples=19, rng=np.random.default_rng(0)
    ),
    "model": lambda: lm.arfima_mle(X, order=(1, 0), exog=RAIN),
    "scales": lambda: lm.dfa(X, scales=np.array([8, 16, 32])),
}
every_kind = pytest.mark.parametrize("kind", CALLS)


@cache
def made(kind):
    return CALLS[kind]()


def verified(report, x=X):
    report = report.to_dict() if isinstance(report, lm.Result) else report
    x = RETURNS if x is X and report.get("of") == "volatility" else x
    return lm.verify(report, x, exog=RAIN if "exog" in report["provenance"] else None)


def round_trip(result, folder):
    result.save(folder / "report.json")
    return lm.load(folder / "report.json")


@every_method
def test_a_named_method_s_result_comes_back_equal_and_verifies(function, tmp_path):
    loaded = round_trip(result := function(X), tmp_path)
    assert loaded == result
    assert loaded.methods() == result.methods() == pickle.loads(pickle.dumps(result)).methods()
    assert lm.verify(tmp_path / "report.json", X).outcome == "agrees"


@every_kind
def test_a_loaded_result_prints_tabulates_and_saves_as_it_did(kind, tmp_path):
    loaded = round_trip(result := made(kind), tmp_path)
    assert isinstance(loaded, type(result))
    pd.testing.assert_frame_equal(
        loaded.to_frame(), result.to_frame(), check_index_type=False, check_freq=False
    )
    for name in WRITERS.keys() - {"html"}:
        assert WRITERS[name](loaded.document()) == WRITERS[name](result.document()), name
    assert "pylmtest" in WRITERS["html"](loaded.document())
    assert verified(loaded).outcome == "agrees"


def numbers_in(value, path=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if key not in ("provenance", "format_version"):
                yield from numbers_in(item, (*path, key))
    elif isinstance(value, float):
        yield path


@every_kind
def test_a_changed_number_is_named(kind):
    paths = [*numbers_in(made(kind).to_dict())]
    for *parents, last in (paths[0], paths[len(paths) // 2], paths[-1]):
        report = holder = made(kind).to_dict()
        for key in parents:
            holder = holder[key]
        holder[last] = holder[last] * 0.99999 or 1e-5
        found = verified(report)
        (field,) = (row.field for row in found.rows if row.status != "agrees")
        assert (found.ok, found.outcome) == (False, "statistic differs")
        assert str(last) in field
        assert field in str(found)


@every_kind
def test_a_changed_value_is_named(kind):
    x = RETURNS if kind == "volatility" else X
    found = verified(made(kind), x.mask(TIME == 40, np.nextafter(x.iloc[40], 9)))
    assert (found.ok, found.outcome) == (False, "data differ")
    assert found.notes == ("Value number 41 of the series differs, at 1993-05-01.",)


@given(st.integers(0, 299), st.floats(-9, 9), st.integers(1, 299))
def test_one_change_is_located_and_two_do_not_pass_for_one(row, value, distance):
    report, x = lm.kpss_test(noise()).to_dict(), noise()
    x[row] = value
    assert f"number {row + 1} " in lm.verify(report, x).notes[0]
    x[row - distance] += 1
    assert "no single" in lm.verify(report, x).notes[0]


def test_a_result_records_the_values_that_it_saw():
    x, scales = noise(), [8, 16, 32]
    result = lm.dfa(x, scales=scales)
    x[:], scales[0] = 0, 4
    assert lm.verify(result, noise()).ok


def test_regressors_dates_and_length_are_data_too():
    report = made("regression").to_dict()
    changed = lm.verify(report, RAIN.assign(x=X, rain=RAIN["rain"].mask(TIME == 2, 0)))
    assert changed.notes == ("Value number 3 of 'rain' differs, at 1990-03-01.",)
    assert lm.verify(report, RAIN.assign(x=X)).ok
    with pytest.raises(lm.InputError, match="regressors 'rain'"):
        lm.verify(report, X)
    assert "another length" in lm.verify(made("breaks"), X[:-1]).notes[0]
    assert "dates" in lm.verify(made("breaks"), X.shift(12, "MS")).notes[0]
    assert lm.verify(made("scales"), X.to_numpy()).ok
    assert lm.verify(made("scales"), X * 0).outcome == "data differ"
    future = made("forecast").to_dict()
    future["provenance"]["future_values"]["rain"][0] = 2
    assert verified(future).outcome == "data differ"


def test_another_release_excuses_an_average_and_never_a_statistic():
    def from_before(result):
        report = result.to_dict()
        report["provenance"]["versions"]["pylmtest"] = "0.2.5"
        return report

    report = from_before(lm.diagnose(noise()))
    report["probabilities"]["long memory"] += 0.01
    found = lm.verify(report, noise())
    assert (found.ok, found.outcome) == (True, "release differs")
    report["results"]["vs_test"]["statistic"] += 0.01
    assert lm.verify(report, noise()).outcome == "statistic differs"
    assert not lm.verify(from_before(lm.kpss_test(X)) | {"pvalue": 1e-30}, X)


@pytest.mark.parametrize(
    "path", sorted(REPORTS.glob("*/*.json")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_a_released_report_opens_whole_and_verifies(path, tmp_path):
    loaded, stored = lm.load(path), json.loads(path.read_text())
    assert round_trip(loaded, tmp_path).to_dict() == stored
    assert len(loaded.to_frame())
    assert all(write(loaded.document()) for write in WRITERS.values())
    if path.stem == "command-panel":
        with pytest.raises(lm.InputError, match="did not record the call"):
            lm.verify(path, REPORTS / "flow.csv")
        return
    x = {
        "command-diagnose": REPORTS / "flow.csv",
        "command-adf": FLOW["flow"].diff(),
        "regress": FLOW,
    }
    found = lm.verify(path, x.get(path.stem, FLOW["flow"]))
    assert found.ok, found


@pytest.mark.parametrize(
    ("release", "name", "words"),
    [("fe8e66f", "two_step_whittle", "is the two-step"), ("d70debd", "diagnose", "is a posterior")],
)
def test_an_old_report_says_which_estimate_it_holds(release, name, words):
    loaded = lm.load(REPORTS / release / "diagnose.json")
    assert loaded.estimate.name == name
    assert words in " ".join(str(loaded).split())
    report = loaded.to_dict()
    report["results"]["rs_test"]["statistic"] += 0.01
    assert lm.verify(report, FLOW["flow"]).outcome == "statistic differs"


@pytest.mark.parametrize(
    "command",
    [
        "diagnose FILE --column flow --transform log --no-tests",
        "test adf FILE --column 2 --transform diff --missing 1120 --drop-missing",
        "regress FILE --column flow --exog rain --trend ct",
        "test vs FILE --all-columns --p-adjust holm",
        "estimate gph --dataset nile",
    ],
)
def test_the_command_verifies_with_the_recorded_file_options(command, tmp_path, capsys):
    file, report = shutil.copy(REPORTS / "flow.csv", tmp_path), str(tmp_path / "report.json")
    assert main([*command.replace("FILE", str(file)).split(), "-o", report]) == 0
    printed = capsys.readouterr().out.splitlines()
    assert main(["show", report]) == 0
    assert printed[-2] in capsys.readouterr().out
    assert main(["verify", report]) == 0
    assert main(["diagnose", report]) == 2
    assert "saved report" in capsys.readouterr().err
    if "FILE" in command:
        FLOW.assign(flow=FLOW["flow"].mask(FLOW.index == 1970, 777)).to_csv(tmp_path / "other.csv")
        assert main(["verify", report, str(tmp_path / "other.csv")]) == 1
        assert "Value number" in capsys.readouterr().out


def damaged(**changes):
    return json.dumps(lm.kpss_test(noise()).to_dict() | changes)


def with_record(**changes):
    return damaged(provenance=lm.kpss_test(noise()).to_dict()["provenance"] | changes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,flow", "not a valid JSON"),
        ("[1, 2]", "no format_version"),
        ("[" * 100_000, "nested too deeply"),
        ('{"format_version": 1, "a": ' + "[" * 50 + "]" * 50 + "}", "nested too deeply"),
        ('{"format_version": 1, "d": 1, "d": 2}', "repeated"),
        ('{"format_version": 1}', "no kind of result"),
        (damaged(format_version=2), "upgrade"),
        (damaged(statistic=float("nan")), "NaN"),
        (damaged(statistic="0.3"), "'statistic' holds '0.3'"),
        (damaged().replace('"pvalue":', '"p":'), "no field 'pvalue'"),
        (with_record(function="read_series"), "no analysis"),
        (with_record(options={"path": "x"}), "unknown option"),
        (with_record(options={"lags": "print(1)"}), "lags"),
    ],
    ids=lambda value: value[:20],
)
def test_a_damaged_report_is_refused(text, message, tmp_path):
    (tmp_path / "report.json").write_text(text)
    with pytest.raises(lm.InputError, match=message):
        lm.verify(tmp_path / "report.json", noise())


def test_a_huge_report_is_refused(tmp_path):
    with (tmp_path / "huge.json").open("wb") as file:
        file.truncate(2**26 + 1)
    with pytest.raises(lm.InputError, match="too large"):
        lm.load(tmp_path / "huge.json")


def test_a_report_cannot_name_a_file_outside_its_folder(tmp_path):
    (tmp_path / "report.json").write_text(with_record(source={"file": str(REPORTS / "flow.csv")}))
    with pytest.raises(lm.InputError, match="not beside it"):
        lm.verify(tmp_path / "report.json")


def test_what_needs_the_series_says_how_to_get_it(tmp_path):
    loaded = round_trip(made("regression"), tmp_path)
    for use in (loaded.plot, lambda: loaded.confidence_interval("rain", 0.9)):
        with pytest.raises(lm.InputError, match=r"verify\(report, x\).result"):
            use()
    assert round_trip(verified(loaded), tmp_path).ok


def test_a_report_cites_the_methods_that_it_used():
    assert "@article{GiraitisKokoszkaLeipus2003," in lm.vs_test(X).bibtex()
    assert "Lo1991" not in lm.vs_test(X).bibtex()
    assert "Lo1991" in made("diagnosis").bibtex()
    assert "lags=7" in lm.vs_test(X, lags=7).methods()
    assert "period 12" in made("diagnosis").methods()


def test_a_bibtex_entry_keeps_a_question_mark_and_a_doi():
    entry = literature.bibtex_entry("Du, C. (1992). How sure? A Journal 5, 1-9. doi:10.1/a(92)4-Y")
    assert "  title = {{How sure?}}," in entry
    assert "  journal = {A Journal}," in entry
    assert "  doi = {10.1/a(92)4-Y}," in entry


def test_every_citation_is_an_ascii_bibtex_entry_with_its_own_key():
    entries = [*map(literature.bibtex_entry, literature.sources_of(lm.__all__))]
    assert len({entry.split(",")[0].split("{")[1] for entry in entries}) == len(entries) > 40
    assert all(entry.isascii() and entry.count("{") == entry.count("}") for entry in entries)
    entry = literature.bibtex_entry(
        "Horváth, L. and Du, C.-K. (1997). On R/S. A Journal 64, 57-81."
    )
    assert entry.splitlines() == [
        "@article{HorvathDu1997,",
        "  author = {Horv{\\'a}th, L. and Du, C.-K.},",
        "  year = {1997},",
        "  title = {{On R/S}},",
        "  journal = {A Journal},",
        "  volume = {64},",
        "  pages = {57--81},",
        "}",
    ]


def test_a_saved_report_shown_as_html_says_that_it_has_no_plots(tmp_path, capsys):
    lm.regress(lm.datasets.load("nile_flow")).save(report := tmp_path / "a.json")
    assert main(["show", str(report), "-o", str(tmp_path / "a.html")]) == 0
    assert "has no plots" in capsys.readouterr().err
