"""Promises about the package as a whole."""

import ast
import graphlib
import inspect
import re
from functools import reduce
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest

import pylmtest as lm
from pylmtest import catalogue
from pylmtest.analyses.catalogue import DECLARATIONS
from pylmtest.catalogue import METHODS, TESTS
from pylmtest.core.report.literature import bibtex_entry, citations
from pylmtest.multivariate.catalogue import SEVERAL
from pylmtest.procedures.questions import QUESTIONS
from validation.manual.docstrings import entries, notes, sections

LAYERS = [
    {"_version", "core"},
    {"kernels"},
    {"preprocess"},
    {"bayes"},
    {"distributions"},
    {"estimators", "simulate"},
    {"bootstrap"},
    {"procedures"},
    {"methods"},
    {"catalogue"},
    {"studies", "io", "datasets"},
    {"plot", "report"},
    {"multivariate"},
    {"analyses"},
    {"saved", "r"},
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
    assert {name for name in lm.__all__ if name.endswith("_test")} <= {*METHODS, *SEVERAL}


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


@pytest.mark.parametrize(
    "function", [*filter(inspect.isfunction, PUBLIC)], ids=lambda f: f.__name__
)
def test_public_functions_point_to_others_and_type_their_choices(function):
    parts = sections(function)
    homes = lm, getattr(lm, function.__module__.split(".")[1])
    for name in parts["See Also"].split(", "):
        path = name.removeprefix("pylmtest.").split(".")
        assert any(callable(reduce(lambda a, b: getattr(a, b, None), path, h)) for h in homes)
    for name, kind, _ in entries(parts.get("Parameters", "")):
        if kind.startswith("{"):
            hint = eval(
                inspect.unwrap(function).__annotations__[name], inspect.unwrap(function).__globals__
            )
            literal = next(h for h in (hint, *get_args(hint)) if get_origin(h) is Literal)
            assert {*get_args(literal)} - {None} == {*re.findall('"(.*?)"', kind)}


@pytest.mark.parametrize("name", DECLARATIONS)
def test_a_method_cites_its_sources_in_full(name):
    cited = citations(DECLARATIONS[name].function)
    assert cited
    form = r"\w.* \(\d{4}\)\. .{10,}[.?] .+\.( doi:10\.\d+/\S+| arXiv:\S+)?"
    assert all(re.fullmatch(form, citation) for citation in cited)


def test_a_source_is_written_in_one_way():
    cited = {citation for item in PUBLIC for citation in citations(item)}
    assert len({bibtex_entry(citation).splitlines()[0] for citation in cited}) == len(cited)


def test_every_method_has_notes_with_its_formula():
    for name, declaration in (catalogue.DECLARATIONS | SEVERAL).items():
        headings = "/".join(sections(declaration.function))
        assert "See Also/Notes/References" in headings, name
        assert any(is_formula for _, is_formula in notes(declaration.function)), name


def test_the_notes_of_every_test_state_its_hypotheses_and_distribution():
    for test in TESTS:
        text = " ".join(sections(test.function)["Notes"].split())
        for words in ("null hypothesis", "alternative", "distribution"):
            assert words in text, test.name
        assert {*re.findall(r"`distributions\.(\w+)`", text)} <= {*lm.distributions.__all__}


@pytest.mark.parametrize("name", METHODS)
def test_a_batch_function_takes_the_public_options_with_their_types(name):
    public, batch = (
        inspect.get_annotations(f, locals=dict.fromkeys(["SeriesLike", "Seed"], int), eval_str=True)
        for f in (METHODS[name].function, METHODS[name].batch)
    )
    shared = public.keys() - {"x", "return", "method", "n_resamples", "rng"}
    assert batch.keys() - {"x", "return"} == shared
    assert all(batch[option] == public[option] for option in shared)
    if "method" in public:
        assert {*get_args(public["method"])} == {
            "asymptotic",
            "bootstrap",
            *METHODS[name].simulations,
        }


def test_the_tests_of_a_question_in_the_verdict_share_one_null_model():
    joining = [test for test in TESTS if test.in_verdict]
    assert {test.question for test in joining} == QUESTIONS.keys()
    assert not any("bootstrap" in test.simulations for test in joining)


def imports():
    """Return the modules of the package that each of its modules imports."""
    root = Path(lm.__file__).parent
    files = {
        ".".join(path.relative_to(root.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): path
        for path in root.rglob("*.py")
    }
    found = {module: set() for module in files}
    for module, path in files.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found[module] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                found[module] |= {name if name in files else node.module for name in inner}
    return {module: used & files.keys() for module, used in found.items()}


def test_imports_form_no_circle():
    order = [*graphlib.TopologicalSorter(imports()).static_order()]  # This raises on a circle.
    names = "bayes.posterior", "analyses.verdict.decision", "analyses.verdict.summary"
    steps = [order.index(f"pylmtest.{name}") for name in names]
    assert steps == sorted(steps)


def test_imports_point_one_way():
    levels = {name: level for level, names in enumerate(LAYERS) for name in names}

    def height(module):
        return levels[[*module.split("."), "__init__"][1]]

    graph = imports()
    assert [(a, b) for a in graph for b in graph[a] if height(b) > height(a)] == []


def test_the_tests_mirror_the_package():
    def folders(root):
        return {path.parent.name for path in Path(root).parent.glob("*/__init__.py")}

    assert folders(__file__) <= folders(lm.__file__)
