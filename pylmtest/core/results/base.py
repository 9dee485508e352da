"""The base class of every result: one way to print, tabulate, plot and save."""

from __future__ import annotations

import copy
import os
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias, TypeVar

import pandas as pd

from pylmtest.core.display import json_ready
from pylmtest.core.errors import InputError
from pylmtest.core.report import literature, style
from pylmtest.core.report.document import Document, Section
from pylmtest.core.report.files import write_atomically
from pylmtest.core.report.provenance import describe_data, outline_of, provenance_section, span_of
from pylmtest.core.report.summary import Summary
from pylmtest.core.report.writers import WRITERS, format_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Of to_dict() and of saved JSON. Fields may be added without raising it.
FORMAT_VERSION = 1

# Functions that each draw one plot, by a description of it. The main one comes first.
Plots: TypeAlias = "dict[str, Callable[[Axes], object]]"


AnyResult = TypeVar("AnyResult", bound="Result")

NO_SERIES = (
    "A saved report does not hold the series. verify(report, x).result is the same result, "
    "computed again from the data."
)


def _version(record: dict[str, Any]) -> str:
    return str(record.get("versions", {}).get("pylmtest", ""))


class Result(ABC):
    """The base class of every result, which can be printed, tabulated, plotted and saved.

    Examples
    --------
    >>> import pylmtest as lm
    >>> result = lm.vs_test(lm.datasets.load("nile"))
    >>> isinstance(result, lm.Result), len(result.to_frame())
    (True, 1)
    """

    _plot_size: ClassVar[tuple[float, float]] = style.SIZE
    _saved: dict[str, Any] | None = None  # The report, if the result was loaded from one.

    # The content, which each kind of result supplies.

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """Return the main numbers as a table."""

    @abstractmethod
    def _json_fields(self) -> dict[str, Any]:
        """Return the fields of `to_dict`, other than the format's version and the provenance."""

    @abstractmethod
    def _summary(self) -> Summary:
        """Return what is shown on the screen."""

    @abstractmethod
    def _sections(self) -> tuple[Section, ...]:
        """Return the sections of a report, other than its methods and provenance."""

    @abstractmethod
    def _plots(self) -> Plots: ...

    # Content that has a default.

    def _series(self) -> pd.Series[float] | None:
        """Return the values used, if the result keeps them."""
        return None

    def _provenance(self) -> dict[str, Any]:
        """Return the record of the call, if it is known."""
        return {}

    def _methods(self) -> tuple[str, ...]:
        """Return the account of the methods, in paragraphs."""
        return ()

    def _functions(self) -> tuple[str, ...]:
        """Return the names of the public functions whose sources are to be cited."""
        return ()

    def _csv_frame(self) -> pd.DataFrame:
        return self.to_frame().reset_index()

    def _new_figure(self) -> Figure:
        """Lay out the plots on a new figure; by default, the main one alone."""
        return self.plot(style.new_axes(self._plot_size))

    # What follows from the content.

    def _record(self) -> dict[str, Any]:
        return self._provenance() if self._saved is None else self._saved.get("provenance", {})

    def _outline(self) -> dict[str, Any]:
        """Return the series' name, size and span, if they are known."""
        series = self._series() if self._saved is None else None
        return self._record().get("data", {}) if series is None else outline_of(series)

    @classmethod
    def _of(cls: type[AnyResult], fields: dict[str, Any]) -> AnyResult:
        """Make a result from all its fields at once. A frozen ``__init__`` sets each in turn."""
        result = object.__new__(cls)
        vars(result).update(fields)
        return result

    def _with(self: AnyResult, **changes: Any) -> AnyResult:
        """Return a copy with some attributes changed."""
        return self._of(vars(self) | changes)

    def _compute_when_read(self, **finders: Callable[[], object]) -> None:
        """Put off costly fields: each is what its function returns, when it is first read.

        The functions must not depend on anything that the caller can change. Such a field can have
        no default, which would be found first, and ``vars`` lacks it until it has been read.
        """
        own = vars(self)
        for name in finders:
            del own[name]
        own["_unread"] = own.get("_unread", {}) | finders

    if not TYPE_CHECKING:  # Else the type checker would accept any attribute.

        def __getattr__(self, name):
            own = vars(self)
            if name in (unread := own.get("_unread", ())):
                own[name] = unread[name]()
                # Frees what the function held. Copies share the old dictionary, so it stays whole.
                own["_unread"] = {other: find for other, find in unread.items() if other != name}
            return object.__getattribute__(self, name)

    def __getstate__(self) -> dict[str, Any]:
        """Give a pickle or a copy every field, and none of the functions that find them."""
        found = {name: getattr(self, name) for name in vars(self).get("_unread", ())}
        return found | {name: value for name, value in vars(self).items() if name != "_unread"}

    def to_dict(self) -> dict[str, Any]:
        """Return all but the series, in a dictionary that ``json.dumps`` accepts."""
        if self._saved is not None:
            return copy.deepcopy(self._saved)
        data = {"format_version": FORMAT_VERSION, **json_ready(self._json_fields())}
        return {**data, "provenance": record} if (record := self._provenance()) else data

    def methods(self) -> str:
        """Return a paragraph on the data and the methods, for a paper."""
        return " ".join(self._account(self._record()))

    def bibtex(self) -> str:
        """Return BibTeX entries for the package, and for the methods that were used."""
        return literature.bibtex(self._functions(), _version(self._record()))

    def _account(self, record: dict[str, Any]) -> tuple[str, ...]:
        first, *rest = self._methods() or ("",)
        used = " ".join(["pylmtest", _version(record)]).strip()
        data = record.get("data")
        what = "the series"
        if data:
            many = f"{len(data['columns'])} series" if "columns" in data else "a series"
            what = f"{many} of {data['count']:,} values{span_of(data)}"
        return (f"We analysed {what}, using {used}. {first}".strip(), *rest)

    def plot(self, ax: Axes | None = None) -> Figure:
        """Draw the result on a new figure, or its main plot on ``ax``. Returns the figure."""
        if not (plots := self._plots()):
            raise InputError(NO_SERIES)
        if ax is None:
            return self._new_figure()
        next(iter(plots.values()))(ax)
        return ax.figure  # type: ignore[return-value]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a report. The suffix is .html, .md, .tex, .csv, .json, .txt or .bib."""
        write_atomically(path, WRITERS[format_of(path)](self.document()))

    def document(self, origin: str = "", call: str = "") -> Document:
        """Return the content of a report, in no particular format.

        The command line gives the data's ``origin``, and its own ``call``.
        """
        summary, data = self._summary(), self.to_dict()
        record = data.get("provenance", {})
        record.update({"call": call} if call else {})
        entries, closing = literature.bibtex(self._functions(), _version(record)), []
        if self._methods():
            closing.append(Section("Methods", paragraphs=self._account(record)))
        if sources := literature.sources_of(self._functions()):
            closing.append(Section("References", paragraphs=tuple(sources), code=entries))
        return Document(
            title=summary.title,
            subtitle=describe_data(record["data"], origin) if "data" in record else "",
            lead=summary.lead,
            sections=(*self._sections(), *closing, provenance_section(record)),
            text=summary.as_text(),
            data=data,
            frame=self._csv_frame(),
            figures=self._svg_plots,
            bibtex=entries,
        )

    def _svg_plots(self) -> dict[str, bytes]:
        return {text: style.as_svg(draw, self._plot_size) for text, draw in self._plots().items()}

    def __repr__(self) -> str:
        return self._summary().as_text()

    def _repr_html_(self) -> str:
        return self._summary().as_html()
