"""Find R, and the rpy2 that works with it."""

from __future__ import annotations

import importlib.util
import os
import re
import shutil
import subprocess
import sys

INSTALL_COMMAND = "python -m pylmtest.r"
NO_R = (
    "R was not found. Install it (on Debian: apt install r-base-dev libtirpc-dev), or set R_HOME; "
    f"then run: {INSTALL_COMMAND}"
)


def r_version() -> tuple[int, ...] | None:
    home = os.environ.get("R_HOME")
    program = shutil.which("R", path=os.path.join(home, "bin") if home else None)
    if program is None:
        return None
    banner = subprocess.run([program, "--version"], capture_output=True, text=True, check=False)
    found = re.search(r"(\d+)\.(\d+)\.(\d+)", banner.stdout + banner.stderr)
    return tuple(map(int, found.groups())) if found else None


def rpy2_requirement(version: tuple[int, ...]) -> str:
    # Recent releases of rpy2 3.6 call R_getVar, which R has only from 4.5.
    return "rpy2>=3.5.17" if version >= (4, 5) else "rpy2>=3.5.17,<3.6"


def install() -> int:
    version = r_version()
    if version is None:
        print(NO_R, file=sys.stderr)
        return 2
    if importlib.util.find_spec("pip") is None:
        print(
            "This environment has no pip. Install rpy2 with the tool that made it, as in:\n"
            f'  uv pip install "{rpy2_requirement(version)}"\n'
            f"or run python -m ensurepip, and then {INSTALL_COMMAND} again.",
            file=sys.stderr,
        )
        return 2
    pip = [sys.executable, "-m", "pip", "-q"]
    if "<3.6" in rpy2_requirement(version):
        # rpy2 3.6 comes in three parts, which would shadow the files of the older release.
        parts = ["rpy2-rinterface", "rpy2-robjects"]
        subprocess.run([*pip, "uninstall", "-y", *parts], capture_output=True, check=False)
    return subprocess.run([*pip, "install", rpy2_requirement(version)], check=False).returncode
