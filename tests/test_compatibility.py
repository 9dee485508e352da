"""A program written against release fe8e66f keeps working."""

import json
from pathlib import Path

import pytest

from validation.interface import PARTS

RELEASED = json.loads((Path(__file__).with_name("data") / "released.json").read_text())


def breaks(released, now):
    lost = [
        f"{name}: {detail}"
        for name, details in released.items()
        for detail in (["gone"] if name not in now else {*details} - {*now[name]})
    ]
    added = [(name, new) for name in released for new in {*now.get(name, ())} - {*released[name]}]
    return lost + [f"{name}: {new}" for name, new in added if new.endswith(" required")]


@pytest.mark.parametrize("part", PARTS)
def test_nothing_released_is_lost_or_changed(part):
    assert RELEASED[part]
    assert breaks(RELEASED[part], PARTS[part]()) == []


def test_breaks_are_told_from_additions():
    released = {"f": ["x at 0 required", "lags at KEYWORD_ONLY = 3"]}
    assert not breaks(released, {"f": [*released["f"], "trend at KEYWORD_ONLY = 'c'"], "g": []})
    assert breaks(released, {})
    assert breaks(released, {"f": ["x at 0 required", "lags at KEYWORD_ONLY = 4"]})
    assert breaks(released, {"f": [*released["f"], "y at 1 required"]})
