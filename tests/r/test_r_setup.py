"""Each missing piece of the R set-up gives one message, with its fix."""

import importlib
import subprocess
import sys

import pytest

from pylmtest.r import RUnavailableError, installation, session

start_r = session.interface.__wrapped__


def test_missing_r(monkeypatch, tmp_path):
    monkeypatch.delenv("R_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RUnavailableError, match=r"R was not found.*apt install"):
        start_r()
    assert installation.install() == 2


def test_missing_rpy2(monkeypatch):
    monkeypatch.setattr(installation, "r_version", lambda: (4, 2, 2))
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(
        RUnavailableError, match=r"rpy2 is not installed. Run: python -m pylmtest.r"
    ):
        start_r()


def test_rpy2_too_new(monkeypatch):
    def fail(name):
        raise OSError("symbol 'R_getVar' not found\nin libR.so")

    monkeypatch.setattr(installation, "r_version", lambda: (4, 2, 2))
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: object())
    monkeypatch.setattr(importlib, "import_module", fail)
    with pytest.raises(RUnavailableError, match=r"does not work with R 4.2.2.*<3.6; run: python"):
        start_r()


def test_missing_package(monkeypatch):
    monkeypatch.setattr(session, "_package_version", {"base": "4.2.2", "urca": ""}.get)
    with pytest.raises(RUnavailableError, match=r'install.packages\("urca"\)'):
        session.versions(["urca"])


def test_a_recent_r_takes_any_rpy2():
    assert "<" not in installation.rpy2_requirement((4, 5, 0))


def test_importing_the_package_loads_neither_rpy2_nor_matplotlib():
    code = "import sys; from pylmtest import *; sys.exit('rpy2' in sys.modules or "
    code += "'matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
