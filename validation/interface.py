"""The interface that programs rely on: names, arguments, flags and JSON fields.

``python validation/interface.py > tests/data/released.json``, with a release installed, records it.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re

import pylmtest as lm
from pylmtest.cli import main

_NILE = ("--dataset", "nile", "--format", "json")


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
            yield f"{above}{key}"
            yield from paths(value, f"{above}{key}/")


def json_fields():
    runs = [(*c.split()[1:], *_NILE) for c in flags() if re.match("pylmtest (test|estimate) ", c)]
    runs += [("diagnose", *_NILE), ("test", "vs", "--all-columns", *_NILE)]
    runs += [("diagnose", "--all-columns", *_NILE)]
    return {" ".join(run): sorted({*paths(json.loads(_printed(*run)))}) for run in runs}


PARTS = {"names": names, "flags": flags, "json": json_fields}

if __name__ == "__main__":
    print(json.dumps({name: part() for name, part in PARTS.items()}, indent=1))
