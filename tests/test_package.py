"""Promises about the package as a whole."""

import ast
import graphlib
import inspect
from pathlib import Path

import pytest

import pylmtest as lm
from pylmtest.catalogue import METHODS

LAYERS = [
    {"_version", "core"},
    {"kernels"},
    {"distributions"},
    {"estimators", "simulate"},
    {"calibration"},
    {"procedures"},
    {"catalogue"},
    {"studies", "io", "datasets"},
    {"plot", "report"},
    {"r"},
    {"diagnosis"},
    {"cli"},
    {"_public", "__init__", "__main__"},
]
PUBLIC = [
    getattr(module, name)
    for module in (lm, lm.distributions, lm.datasets, lm.simulate, lm.plot, lm.r)
    for name in module.__all__
    if callable(getattr(module, name))
]


def test_the_catalogue_and_the_namespace_agree():
    assert all(getattr(lm, name) is method.function for name, method in METHODS.items())
    assert {name for name in lm.__all__ if name.endswith("_test")} <= METHODS.keys()


@pytest.mark.parametrize("item", PUBLIC, ids=lambda item: item.__name__)
def test_public_names_are_documented_with_an_example(item):
    text = inspect.getdoc(item)
    assert ">>> " in text
    if inspect.isfunction(item):
        documented = {
            name
            for line in text.splitlines()
            for name in line.split(" : ")[0].lstrip("*").split(", ")
        }
        assert set(inspect.signature(item).parameters) <= documented


def test_the_verdict_s_modules_form_no_circle():
    folder, prefix = Path(lm.__file__).parent / "diagnosis", "pylmtest.diagnosis"
    imports = {
        path.stem: {
            name
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom) and node.module.startswith(prefix)
            for name in node.module.split(".")[2:] or [alias.name for alias in node.names]
        }
        for path in folder.glob("*.py")
    }
    order = [*graphlib.TopologicalSorter(imports).static_order()]  # This raises on a circle.
    assert order.index("weigh") < order.index("decide") < order.index("tell")


def test_imports_point_one_way():
    height = {name: level for level, names in enumerate(LAYERS) for name in names}
    root = Path(lm.__file__).parent
    for path in root.rglob("*.py"):
        own = path.relative_to(root).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "pylmtest":
                for name in node.module.split(".")[1:2] or [alias.name for alias in node.names]:
                    assert height[name] <= height[own], f"{path.name} imports {name}"
