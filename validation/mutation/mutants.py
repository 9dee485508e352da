"""Every small mistake that could be planted in the statistics, the bootstrap and the verdict."""

import ast
import copy
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).parents[2]
RESULTS = Path(__file__).with_name("results.csv")
AREAS = {
    "kernels": "statistics",
    "estimators": "statistics",
    "procedures": "statistics",
    "bootstrap": "bootstrap",
    "preprocess": "verdict",
    "bayes": "verdict",
    "analyses": "breaks, regression and forecasts",
}
_PAIRS = [
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.BitAnd, ast.BitOr),
    (ast.And, ast.Or),
    (ast.Lt, ast.GtE),
    (ast.Gt, ast.LtE),
    (ast.Eq, ast.NotEq),
    (ast.In, ast.NotIn),
    (ast.Is, ast.IsNot),
    ("min", "max"),
    ("minimum", "maximum"),
    ("argmin", "argmax"),
    ("any", "all"),
    ("floor", "ceil"),
    ("sin", "cos"),
]
_SWAPS = dict(_PAIRS) | {b: a for a, b in _PAIRS}
_SWAPS |= {ast.Pow: ast.Mult, ast.FloorDiv: ast.Mult, ast.Mod: ast.FloorDiv}


@dataclass(frozen=True)
class Mutant:
    file: str
    line: int
    start: int
    stop: int
    old: str
    new: str

    @property
    def area(self):
        return AREAS[self.file.split("/")[1]]

    def undone(self):
        return replace(self, stop=self.start, new="")

    def source(self):
        text = (ROOT / self.file).read_bytes()
        return text[: self.start] + self.new.encode() + text[self.stop :]


def _changed(node):
    """Return the node with its one mistake, or None if it has no room for one."""
    node = copy.copy(node)
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in _SWAPS:
            node.op = _SWAPS[type(op)]()
        case ast.Compare(ops=[op, *rest]):
            node.ops = [_SWAPS[type(op)](), *rest]
        case ast.UnaryOp(operand=operand):
            return operand
        case ast.Constant(value=bool(value)):
            node.value = not value
        case ast.Constant(value=int(value) | float(value)):
            node.value = value + 1
        case ast.Name(id=name) if name in _SWAPS:
            node.id = _SWAPS[name]
        case ast.Attribute(attr=name) if name in _SWAPS:
            node.attr = _SWAPS[name]
        case _:
            return None
    return node


def _computing(node):
    """Walk the code, without annotations, decorators or the text of messages."""
    yield node
    for name, value in ast.iter_fields(node):
        if name not in ("annotation", "returns", "decorator_list"):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr):
                    yield from _computing(child)


def mutants_of(file):
    text = (ROOT / file).read_bytes()
    offsets = [0]
    for line in text.splitlines(keepends=True):
        offsets.append(offsets[-1] + len(line))
    for node in _computing(ast.parse(text)):
        if (changed := _changed(node)) is not None:
            new = ast.unparse(changed)
            yield Mutant(
                file,
                node.lineno,
                offsets[node.lineno - 1] + node.col_offset,
                offsets[node.end_lineno - 1] + node.end_col_offset,
                ast.unparse(node),
                new if isinstance(node, ast.stmt) else f"({new})",
            )


def all_mutants():
    files = sorted(path for folder in AREAS for path in (ROOT / "pylmtest" / folder).rglob("*.py"))
    return [m for path in files for m in mutants_of(path.relative_to(ROOT).as_posix())]
