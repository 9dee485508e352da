import base64
import hashlib
import json
import re

import numpy as np
import pandas as pd
import pytest

import pylmtest as lm
from pylmtest.cli import main
from pylmtest.report.sparklines import sparkline

HOSTILE = "<img src=x onerror=alert(1)>"


@pytest.fixture
def file(tmp_path):
    months = pd.date_range("1990-01-01", periods=120, freq="MS", name="date")
    frame = pd.DataFrame(lm.simulate.arfima(120, 0, size=3, rng=3), months, ["a", HOSTILE, "flat"])
    frame["a"] += 10 * (np.arange(120) >= 60)
    frame[HOSTILE] = np.diff(frame[HOSTILE], prepend=0)  # No test of memory rejects this.
    frame.iloc[:40, 1], frame["flat"] = np.nan, 1.5
    frame.to_csv(path := tmp_path / "panel.csv")
    return str(path)


def test_the_page_is_one_safe_file_with_a_plot_of_each_series(file, tmp_path):
    assert main(["diagnose", file, "--all-columns", "--no-tests", "-o", f"{file}.html"]) == 0
    page = (tmp_path / "panel.csv.html").read_text(encoding="utf-8")
    assert "Of 2 series: 1 spurious long memory and 1 " in page
    assert "flat: The series is constant." in page
    assert (page.count("<svg"), page.count('d="M79 0V36"')) == (3, 1)
    assert "<title>1993-05-01 to 1999-12-01" in page
    assert HOSTILE not in page
    assert "http:" not in page
    assert "https:" not in page
    (script,) = re.findall("<script>(.*?)</script>", page, re.DOTALL)
    assert f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'" in page


def test_a_panel_of_tests_takes_workers_and_adjusts(file, capsys):
    command = ["test", "kpss", file, "--all-columns", "--jobs", "2", "--p-adjust", "holm"]
    assert main([*command, "--format", "json", "--progress"]) == 0
    out, err = capsys.readouterr()
    first, _, flat = json.loads(out)["rows"]
    assert (first["pvalue_adjusted"], flat["pvalue_adjusted"]) == (2 * first["pvalue"], None)
    assert "0%" in err
    assert main(command) == 0
    assert "1 reject at 5%, and 1 after adjusting" in capsys.readouterr().out
    assert main(["test", "kpss", file, "--column", "a", "--jobs", "2"]) == 2
    assert "--jobs needs --all-columns" in capsys.readouterr().err


def test_a_small_plot_keeps_spikes_and_leaves_gaps_open():
    assert sparkline(pd.Series([0, 1, np.nan, 1, 0.5])).line == "M0 34h0L40 2M120 2h0L160 18"
    spiked = sparkline(pd.Series(np.arange(100_000) == 77_777, dtype=float)).line
    assert (spiked.count("V2V34"), len(spiked) < 2000) == (1, True)
    assert sparkline(pd.Series([np.nan])).line == ""
