"""A program written against any release keeps working."""

import json
from functools import cache
from pathlib import Path

import pytest

from validation.interface import PARTS, r_arguments

RELEASES = {
    path.stem: json.loads(path.read_text())
    for path in sorted((Path(__file__).with_name("data") / "released").glob("*.json"))
}
# The defaults that were changed on purpose, from old to new, as Python and as R write them.
CHANGED_DEFAULTS = {
    ("pylmtest.forecast", "trend"): ("'c'", "'auto'"),
    ("pylmtest.regress", "period"): ("None", "'auto'"),
    ("pylmtest.find_breaks", "max_count"): ("5", "None"),
    ("pylmtest.find_breaks", "trim"): ("0.15", "None"),
    ("forecast", "trend"): ('"c"', '"auto"'),
    ("regress", "period"): ("NULL", '"auto"'),
    ("find_breaks", "max_count"): ("5", "NULL"),
    ("find_breaks", "trim"): ("0.15", "NULL"),
}
# R's diagnose tells a file's name from a period in this place, as the R package's tests check.
SHARED_PLACES = {("diagnose", "file at 3 = NULL"): 'period at 3 = "auto"'}


@cache
def current(part):
    return PARTS[part]()


def is_kept(name, detail, details):
    detail = detail if detail in details else SHARED_PLACES.get((name, detail), detail)
    argument, _, default = detail.partition(" = ")
    old, new = CHANGED_DEFAULTS.get((name, argument.partition(" at ")[0]), (None, None))
    return detail in details or (default == old and f"{argument} = {new}" in details)


def breaks(released, now):
    lost = [f"{name}: gone" for name in released if name not in now]
    lost += [
        f"{name}: {detail}"
        for name in released.keys() & now.keys()
        for detail in released[name]
        if not is_kept(name, detail, now[name])
    ]
    added = [(name, new) for name in released for new in {*now.get(name, ())} - {*released[name]}]
    return lost + [f"{name}: {new}" for name, new in added if new.endswith(" required")]


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("release", sorted({"fe8e66f", "d70debd", *RELEASES}))
def test_nothing_released_is_lost_or_changed(release, part):
    assert RELEASES[release][part]
    assert breaks(RELEASES[release][part], current(part)) == []


def test_breaks_are_told_from_additions():
    released = {"f": ["x at 0 required", "lags at KEYWORD_ONLY = 3"]}
    assert not breaks(released, {"f": [*released["f"], "trend at KEYWORD_ONLY = 'c'"], "g": []})
    assert breaks(released, {})
    assert breaks(released, {"f": ["x at 0 required", "lags at KEYWORD_ONLY = 4"]})
    assert breaks(released, {"f": [*released["f"], "y at 1 required"]})


def test_a_default_may_change_only_as_listed():
    def allowed(name, old, new):
        return not breaks({name: [f"trend at {old}"]}, {name: [f"trend at {new}"]})

    assert allowed("pylmtest.forecast", "5 = 'c'", "5 = 'c'")
    assert allowed("pylmtest.forecast", "5 = 'c'", "5 = 'auto'")
    assert not allowed("pylmtest.forecast", "5 = 'c'", "5 = 'ct'")
    assert not allowed("pylmtest.forecast", "5 = 'c'", "6 = 'auto'")
    assert not allowed("pylmtest.forecast", "5 = 'auto'", "5 = 'c'")
    assert not allowed("pylmtest.regress", "5 = 'c'", "5 = 'auto'")


def test_each_changed_default_was_released():
    released = RELEASES["d70debd"]["names"] | RELEASES["d70debd"]["r"]
    for (name, argument), (old, _) in CHANGED_DEFAULTS.items():
        (detail,) = (d for d in released[name] if d.startswith(f"{argument} at "))
        assert detail.endswith(f" = {old}")


def test_r_arguments_are_read_with_their_places_and_defaults():
    assert [*r_arguments('x, order = c(0, 0),\n  sep = ",)", ..., last = TRUE) f(y)')] == [
        "x at 0 required",
        "order at 1 = c(0, 0)",
        'sep at 2 = ",)"',
        "...",
        "last at KEYWORD_ONLY = TRUE",
    ]
