"""The R package, R objects in Python, and the cross-check, as their users meet them."""

import doctest
import inspect
import json
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

import pylmtest as lm
from pylmtest.cli import main
from pylmtest.kernels.unit_root import partial_sums
from pylmtest.r import session
from validation.manual.r_client import CLIENT, NOTICE, client_files
from validation.pages import DOCS

ECONOMY = ["--dataset", "nelson_plosser", "--column", "ur"]


def test_the_r_package_matches_the_python():
    expected = client_files()
    assert {path: path.read_text(encoding="utf-8") for path in expected} == expected
    assert {p for p in CLIENT.glob("man/*") if NOTICE in p.read_text()} <= expected.keys()
    for path in (CLIENT / "DESCRIPTION", DOCS.parent / "CITATION.cff"):
        assert f"ersion: {lm.__version__}\n" in path.read_text(encoding="utf-8")


def test_every_public_function_has_a_name_in_r():
    exported = set(re.findall(r"export\((\w+)\)", (CLIENT / "NAMESPACE").read_text()))
    wanted = {name for name in lm.__all__ if inspect.isfunction(getattr(lm, name))}
    wanted |= {*lm.simulate.__all__, *(f"plot_{name}" for name in lm.plot.__all__)}
    # The first is load_report, since R has its own load. The second is plot() of the estimate.
    assert wanted - exported == {"load", "plot_scaling"}


@pytest.fixture
def run_r(tmp_path, unavailable):
    """Return a function that runs a program of R's, which must have the packages it ``needs``."""

    def run(*command, needs=()):
        if needs:
            absent = "cat(Filter(function(p) !nzchar(system.file(package = p)), commandArgs(TRUE)))"
            if lacking := run("Rscript", "-e", absent, *needs).split():
                unavailable("Not checked.", lacking)
        libraries = os.pathsep.join([str(tmp_path), os.environ.get("R_LIBS", "")])
        done = subprocess.run(
            command,
            cwd=tmp_path,
            capture_output=True,
            text=True,
            env={**os.environ, "RETICULATE_PYTHON": sys.executable, "R_LIBS": libraries},
        )
        assert done.returncode == 0, done.stdout + done.stderr
        assert "leaked" not in done.stderr
        return done.stdout

    if not shutil.which("R"):
        unavailable("R was not found.")
    return run


def test_r_cmd_check(run_r):
    needs = ["reticulate", "testthat", "broom", "dplyr", "forecast", "xts", "zoo"]
    run_r("R", "CMD", "build", str(CLIENT), needs=needs)
    report = run_r("R", "CMD", "check", "--no-manual", f"pylmtest_{lm.__version__}.tar.gz")
    assert "Status: OK" in report, report


def test_r_exits_cleanly_after_a_panel_on_workers(run_r, tmp_path):
    run_r("R", "CMD", "INSTALL", "-l", str(tmp_path), str(CLIENT), needs=["reticulate"])
    code = "cat(nrow(pylmtest::panel(pylmtest::gph, EuStockMarkets, n_jobs = 2, progress = TRUE)))"
    assert run_r("Rscript", "-e", code) == "4"


def _run_the_manual(run_r, folder, needs):
    """Run the R code of the pages that load data from waveslim, if it is needed, or the others."""
    paths = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
    texts = (path.read_text(encoding="utf-8") for path in paths)
    pages = ("\n".join(re.findall(r"```r\n(.*?)```", text, re.DOTALL)) for text in texts)
    code = [page for page in pages if ("waveslim" in page) == ("waveslim" in needs)]
    (folder / "manual.R").write_text("\n".join(code), encoding="utf-8")
    (folder / "docs").symlink_to(DOCS)
    run_r("R", "CMD", "INSTALL", "-l", str(folder), str(CLIENT), needs=needs)
    return run_r("Rscript", "manual.R")


def test_the_lesson_on_waveslim_s_data(run_r, tmp_path):
    assert "Verdict: long memory" in _run_the_manual(run_r, tmp_path, ["reticulate", "waveslim"])


def test_the_manual_s_r_code(run_r, tmp_path):
    printed = _run_the_manual(run_r, tmp_path, ["reticulate", "broom", "forecast"])
    assert "data:  Nile" in printed
    assert "Verdict: spurious long memory" in printed
    # The worked example's numbers, as its Python has them.
    assert re.search(r" 7\.4 +-14\.9 +28\.9\s+\[1\] TRUE\s+\[1\] TRUE", printed)


@pytest.fixture
def r(require_r):
    require_r("fracdiff", "tseries", "urca")
    return session.high_level_interface().r


@pytest.mark.filterwarnings("ignore::pylmtest.InputWarning")
def test_the_worked_example(r, monkeypatch, tmp_path):
    (tmp_path / "docs").symlink_to(DOCS)
    monkeypatch.chdir(tmp_path)  # It saves reports.
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    found = doctest.testfile(
        "docs/getting-started/example.md", False, optionflags=flags, encoding="utf-8"
    )
    assert found.failed == 0 < found.attempted


def test_starting_r_leaves_the_library_path_to_python_s_workers(r):
    code = "import os, pylmtest as lm; lm.r.as_htest(lm.vs_test(lm.datasets.load('nile'))); "
    code += "raise SystemExit(os.environ.get('LD_LIBRARY_PATH'))"
    clean = {name: value for name, value in os.environ.items() if name != "LD_LIBRARY_PATH"}
    assert subprocess.run([sys.executable, "-c", code], env=clean).returncode == 0


def test_r_vectors_are_accepted_and_their_traps_avoided(r):
    flow = np.array(r("as.numeric(Nile)"))
    for code in (
        "Nile",
        "as.integer(c(NA, Nile))",
        "matrix(Nile)",
        "data.frame(a = Nile)",
        "c(Nile, NA)",
    ):
        assert lm.kpss_test(r(code)).statistic == lm.kpss_test(flow).statistic
    assert lm.rolling(lm.kpss_test, r("Nile"), 100).index.tolist() == [1970]
    assert lm.frac_diff(r("cbind(1:3, 4:6)"), -1).tolist() == [[1, 4], [3, 9], [6, 15]]
    assert lm.panel(lm.kpss_test, r("data.frame(a = Nile, b = factor(Nile))"))[
        "error"
    ].notna().tolist() == [False, True]
    for code, message in [
        ("factor(Nile)", "class factor"),
        ("Sys.Date() + 1:50", "class Date"),
        ("c(1:20, NA, 1:20)", "missing value"),
    ]:
        with pytest.raises(lm.InputError, match=message):
            lm.kpss_test(r(code))


@pytest.mark.parametrize(
    "times", ['as.POSIXct("2020-01-01") + 3600 * i', "zoo::as.yearmon(2020 + i / 12)", "i"]
)
def test_the_times_of_a_zoo_are_checked(r, times):
    make = r(f"function(i) suppressWarnings(zoo::zoo(sin(seq_along(i)^2), {times}))")
    assert "1 gap" in lm.kpss_test(make(r("c(1:30, 35:60)"))).notes[0]
    with pytest.raises(lm.InputError, match="repeated"):
        lm.kpss_test(make(r("c(1:30, 30:60)")))


def test_ctrl_c_in_a_crosscheck_keeps_the_old_file(r, tmp_path):
    (tmp_path / "a.md").write_text("old")
    # R interrupts its own process, from inside each reference function.
    script = """
import sys
from pylmtest.cli import main
from pylmtest.r import session
slow = "function(...) {tools::pskill(Sys.getpid(), 2); Sys.sleep(0.1); cat(1); 'unfinished'}"
session._caller = lambda: session.interface().evalr(slow)
sys.exit(main(sys.argv[1:]))
"""
    command = [sys.executable, "-c", script, "crosscheck", *ECONOMY, "-o", str(tmp_path / "a.md")]
    assert subprocess.run(command, capture_output=True).returncode == 130
    assert (tmp_path / "a.md").read_text() == "old"


def test_an_htest_prints_in_r_and_its_name_stays_text(r):
    htest = lm.r.as_htest(lm.vs_test(lm.datasets.load("nile")), 'stop("x")')
    printed = "\n".join(r("function(h) capture.output(print(h))")(htest))
    assert 'data:  stop("x")\nstatistic = 0.59949, lags = 8, p-value = 1.452e-05' in printed


def test_the_report_carries_the_crosscheck(r, tmp_path):
    assert main(["diagnose", *ECONOMY, "--crosscheck", "-o", str(tmp_path / "a.md")]) == 0
    assert re.search(
        r"## Cross-check against R.*urca::ur.kpss.* 0 disagree",
        (tmp_path / "a.md").read_text(),
        re.DOTALL,
    )


def test_a_wrong_number_fails_and_a_missing_package_is_not_passed(r, monkeypatch, capsys):
    right, version = partial_sums.long_run_variance, session._package_version
    monkeypatch.setattr(partial_sums, "long_run_variance", lambda *given: 1.000001 * right(*given))
    monkeypatch.setattr(
        session, "_package_version", lambda name: "" if name == "urca" else version(name)
    )
    assert main(["crosscheck", *ECONOMY, "--format", "json"]) == 1
    rows = json.loads(capsys.readouterr().out)["rows"]
    assert {row["status"] for row in rows if "urca" in row["reference"]} == {"not checked"}
    assert "vs_test" in {row["method"] for row in rows if row["status"] == "DISAGREES"}
