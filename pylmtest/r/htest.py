"""Test results in the form of R's htest objects."""

from __future__ import annotations

from typing import Any

from pylmtest.core.errors import InputError
from pylmtest.core.options import is_number
from pylmtest.core.results import TestResult
from pylmtest.multivariate.results import CointegrationResult, EqualMemoryResult
from pylmtest.r import session


def _estimates(result: TestResult) -> dict[str, float]:
    if isinstance(result, CointegrationResult):
        memory = {"d_series": result.d_series, "d_residuals": result.d_residuals}
        return result.coefficients | memory
    if isinstance(result, EqualMemoryResult):
        return result.estimates
    return {} if result.d is None else {"d": result.d}


def htest_fields(result: TestResult) -> dict[str, Any]:
    """Return the fields of an htest. A dictionary stands for a named numeric vector."""
    tuning = {k: v for k, v in result.parameters.items() if is_number(v) and k not in ("d", "rng")}
    remarks = [result.method] if result.method != "asymptotic" else []
    remarks += ["the p-value is only a bound"] if result.pvalue_is_bound else []
    fields = {
        "statistic": {"statistic": result.statistic},
        "parameter": tuning,
        "p.value": result.pvalue,
        "estimate": _estimates(result),
        "method": result.title + (f" ({'; '.join(remarks)})" if remarks else ""),
        "alternative": result.alternative,
    }
    return {name: value for name, value in fields.items() if value != {}}


def as_htest(result: TestResult, data_name: str = "x") -> Any:
    """Turn a test's result into an R object of class ``htest``.

    Parameters
    ----------
    result : TestResult
        The result of any test.
    data_name : str
        What R prints as the name of the data.

    Returns
    -------
    rpy2.robjects.ListVector

    See Also
    --------
    crosscheck

    Examples
    --------
    >>> import pylmtest as lm
    >>> tuple(lm.r.as_htest(lm.vs_test(lm.datasets.load("nile"))).rclass)
    ('htest',)
    """
    if not isinstance(result, TestResult):
        raise InputError(f"as_htest takes the result of a test; got a {type(result).__name__}.")
    r = session.interface()

    def convert(value: Any) -> Any:
        if not isinstance(value, dict):
            return session.to_r(value)
        vector = session.to_r(list(value.values()))
        vector.do_slot_assign("names", r.StrSexpVector(list(value)))
        return vector

    fields = {**htest_fields(result), "data.name": str(data_name)}
    build = r.evalr('function(...) structure(list(...), class = "htest")')
    htest = build(**{name: convert(value) for name, value in fields.items()})
    return session.high_level_interface().ListVector(htest)
