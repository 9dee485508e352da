"""The interface that programs rely on: names, arguments, flags, JSON fields and table columns.

To record a release, run this file with a checkout of the release as the working directory and on
``PYTHONPATH``, and keep what it prints as ``tests/data/released/<commit>.json``.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
from functools import partial
from pathlib import Path

import pylmtest as lm
from pylmtest.catalogue import METHODS
from pylmtest.cli import main

_NILE = ("--dataset", "nile", "--format", "json")
_ROOT = Path(__file__).parents[1]
# Each analysis, with options that bring out all its fields on the Nile's flow, which has a break.
_ANALYSES = {
    "diagnose": {},
    "find_breaks": {},
    "regress": {"trend": "ct"},
    "forecast": {"horizon": 2},
}


def _analyses():
    """Return none for the first release, which lacks the data and all but `diagnose`."""
    return _ANALYSES.items() if "nile_flow" in lm.datasets.names() else ()


def _printed(*words):
    out, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(errors):
        assert main(words) == 0
    return out.getvalue()


def _arguments(function):
    """Describe each argument: its place if it has one, and its default."""
    for place, p in enumerate(inspect.signature(function).parameters.values()):
        where = p.kind.name if p.kind != p.POSITIONAL_OR_KEYWORD else place
        default = getattr(p.default, "__name__", repr(p.default))
        yield f"{p.name} at {where}" + (" required" if p.default is p.empty else f" = {default}")


def names():
    found = {}
    for module in (lm, lm.datasets, lm.distributions, lm.plot, lm.r, lm.simulate):
        for name in module.__all__:
            item, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = [*_arguments(item)] if inspect.isfunction(item) else []
            if inspect.isclass(item):
                fields = dataclasses.fields(item) if dataclasses.is_dataclass(item) else ()
                own = {*dir(item), *(field.name for field in fields)} - {*dir(Exception)}
                for key in sorted(key for key in own if not key.startswith("_")):
                    member = getattr(item, key, None)
                    is_method = inspect.isfunction(member)
                    found[f"{path}.{key}"] = [*_arguments(member)] if is_method else []
    return found


def flags(*command):
    options, _, commands = _printed(*command, "--help").partition("\nCommands:\n")
    listed = re.findall(r"^  (-\S.*?)(?:  |$)", options.partition("\nOptions:\n")[2], re.MULTILINE)
    found = {" ".join(["pylmtest", *command]): re.findall(r"(?<!\w)--?[\w-]+", " ".join(listed))}
    for name in re.findall(r"^  (\S+)", commands, re.MULTILINE):
        found |= flags(*command, name)
    return found


def paths(data, above=""):
    """Yield the path of every field in nested JSON. A list's items share one path."""
    for item in data if isinstance(data, list) else [data]:
        for key, value in item.items() if isinstance(item, dict) else ():
            # Which ARMA terms a model estimates depends on the order that suits the data.
            if above.endswith("/estimates/") and re.fullmatch(r"(ar|ma)\d+", key):
                continue
            yield f"{above}{key}"
            yield from paths(value, f"{above}{key}/")


def json_fields():
    runs = [(*c.split()[1:], *_NILE) for c in flags() if re.match("pylmtest (test|estimate) ", c)]
    runs += [("diagnose", *_NILE), ("test", "vs", "--all-columns", *_NILE)]
    runs += [("diagnose", "--all-columns", *_NILE)]
    for name, options in _analyses():
        command = name.removeprefix("find_")
        given = [f"--{option}={value}" for option, value in options.items()]
        run = command, *given, "--dataset", "nile_flow", "--format", "json"
        runs += [run, (*run, "--all-columns")]
    return {" ".join(run): sorted({*paths(json.loads(_printed(*run)))}) for run in runs}


def columns():
    """Return the column names of each method's panel, and of the other tables."""
    nile = lm.datasets.load("nile")
    tables = {
        f"panel {name}": lm.panel(method.function, {"nile": nile})
        for name, method in METHODS.items()
    }
    if "p_adjust" in inspect.signature(lm.panel).parameters:
        tables["panel with p_adjust"] = lm.panel(lm.vs_test, {"nile": nile}, p_adjust="holm")
    tables["rolling"] = lm.rolling(lm.local_whittle, nile, 600, step=30)
    tables["sweep"] = lm.sweep(lm.vs_test, nile, lags=[2, 4])
    for name, options in _analyses():
        function, flow = getattr(lm, name), lm.datasets.load("nile_flow")
        tables[f"panel {name}"] = lm.panel(function, {"flow": flow}, **options)
        tables[f"{name} to_frame"] = function(flow, **options).to_frame().reset_index()
    return {name: sorted(table.columns) for name, table in tables.items()}


def r_arguments(code):
    """Describe the arguments in R code that starts just inside a function's parenthesis."""
    arguments, depth = [""], 0
    for token in re.findall(r'"[^"]*"|.', " ".join(code.split())):
        depth += (token == "(") - (token == ")")
        if depth < 0:
            break
        if token == "," and not depth:
            arguments.append("")
        else:
            arguments[-1] += token
    follows_dots = False
    for place, argument in enumerate(filter(None, arguments)):
        name, _, default = (part.strip() for part in argument.partition("="))
        if name == "...":
            follows_dots = True
            yield name
        else:
            where = "KEYWORD_ONLY" if follows_dots else place
            yield f"{name} at {where}" + (f" = {default}" if default else " required")


def r_client(root=_ROOT):
    """Return the R package's exported functions and S3 methods, with their arguments."""
    package = root / "r_reference" / "client"
    namespace = (package / "NAMESPACE").read_text(encoding="utf-8")
    code = "\n".join(path.read_text(encoding="utf-8") for path in sorted(package.glob("R/*.R")))
    starts = {m[1]: m.end() for m in re.finditer(r"^([\w.]+) <- function\(", code, re.MULTILINE)}
    aliases = dict(re.findall(r"^([\w.]+) <- ([\w.]+)$", code, re.MULTILINE))
    exported = re.findall(r"^export\((.+)\)", namespace, re.MULTILINE)
    methods = re.findall(r"^S3method\((?:\w+::)?(.+), (.+)\)", namespace, re.MULTILINE)
    return {
        name: [*r_arguments(code[starts[aliases.get(name, name)] :])]
        for name in (*exported, *map(".".join, methods))
    }


PARTS = {"names": names, "flags": flags, "json": json_fields, "columns": columns, "r": r_client}

if __name__ == "__main__":
    parts = PARTS | {"r": partial(r_client, Path.cwd())}
    print(json.dumps({name: part() for name, part in parts.items()}, indent=1))
