"""The contributing page's examples, built as it says in a copy of the project."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from pylmtest.r import RUnavailableError, session
from validation.pages import DOCS

_ALL_FOLLOWS = """
import pylmtest as lm
from pylmtest.cli import main
from validation.manual.api import FOLDER, api_files
from validation.manual.r_client import CLIENT, client_files

nile = lm.datasets.load("nile")
assert "gph_test" in lm.__all__
assert lm.panel(lm.gph_test, nile.to_frame())["pvalue"].item() < 0.01
assert main(["test", "gph", "--dataset", "nile", "--method", "bootstrap"]) == 0
assert "gph_test" not in lm.diagnose(nile).results
assert "(gph_test.md)" in api_files()[FOLDER / "index.md"]
assert "export(gph_test)" in client_files()[CLIENT / "NAMESPACE"]
"""
_MODEL = """
import pylmtest as lm

x = lm.simulate.arma(500, ar=-0.9, rng=0)
found = lm.diagnose(x)
assert "take turns" in found.explanation and "each pair" in found.advice
print(next(iter(found.models)), lm.forecast(x, 2).model, lm.find_breaks(x).explanation)
"""
_MEAN = """
import numpy as np
import pylmtest as lm
from pylmtest.bayes import models
from pylmtest.bayes.means import Quadratic

variant = models.Variant(0.05, Quadratic(), models.Noise(0.0, models.MILD))
models.MODELS.append(models.Model("parabola", models.NONSTATIONARY, [variant]))
curve = 8 * (np.arange(330) / 150 - 1) ** 2
ahead = lm.forecast(curve[:300] + np.random.default_rng(0).normal(size=300), 30)
assert abs(ahead.mean.iloc[-1] - curve[-1]) < 1
print(ahead.model)
"""
_AGAINST_R = """
from validation.against_r.cases import COMPARISONS, ask_r, disagreements

(comparison,) = (c for c in COMPARISONS if c.method == "gph_test")
answers = ask_r(comparison)
assert len(answers) > 20 and disagreements(comparison, answers) == []
"""


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """Return a function that runs Python in the extended copy."""
    copy = tmp_path_factory.mktemp("project")
    for name in ("docs", "pylmtest", "r_reference", "tests", "validation"):
        shutil.copytree(DOCS.parent / name, copy / name)
    shutil.copy(DOCS.parent / "pyproject.toml", copy)
    text = (DOCS / "reference/contributing.md").read_text(encoding="utf-8")
    steps = re.findall(r"^\*\*The \w+\*\*.*?`(.*?)`.*?```\w+\n(.*?)```", text, re.M | re.S)
    assert len(steps) == 5
    for path, code in steps:
        with (copy / path).open("a", encoding="utf-8") as file:
            file.write(code)

    def run(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(copy), "PYTEST_ADDOPTS": ""}
        done = subprocess.run(
            [sys.executable, *arguments], cwd=copy, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_all_else_follows_from_one_file_and_one_line(python):
    assert "Log-periodogram test" in python("-c", _ALL_FOLLOWS)
    paths = "tests/core", "tests/procedures", "tests/test_package.py", "pylmtest/procedures/memory"
    summary = python("-m", "pytest", "-q", "-k", "gph_test", *paths)
    assert int(re.search(r"(\d+) passed", summary)[1]) > 20


def test_a_model_is_one_declaration(python):
    assert python("-c", _MODEL).split() == ["alternation"] * 3


def test_a_mean_is_one_class(python):
    assert python("-c", _MEAN).split() == ["parabola"]


def test_it_is_compared_with_its_r_reference(python, unavailable):
    try:
        session.versions()
    except RUnavailableError as error:
        unavailable(error)
    python("-c", _AGAINST_R)
