"""The files in this folder, and where each comes from."""

from __future__ import annotations

from importlib.resources import files
from typing import Any, Literal, TypeAlias

import pandas as pd

from pylmtest.core import options

Name: TypeAlias = Literal[
    "nile", "nelson_plosser", "nile_flow", "nottingham", "eu_stock_markets", "treasury"
]

_DESCRIPTIONS: dict[Name, str] = {
    "nile": (
        "Yearly minimum levels of the Nile at the Roda gauge near Cairo, 622-1284. Compiled by "
        "Toussoun (1925) and studied by Beran (1994); the values are those of the R package "
        "waveslim. This is not the Aswan flow series that R calls Nile, which is nile_flow."
    ),
    "nelson_plosser": (
        "Fourteen yearly US series ending in 1970, in levels, from Nelson and Plosser (1982), "
        "Journal of Monetary Economics 10, 139-162; the values are those of the R package urca. "
        "Columns: real, nominal and per-head GNP (gnp.r, gnp.n, gnp.pc), industrial production "
        "(ip), employment (emp), unemployment rate (ur), GNP deflator (gnp.p), consumer prices "
        "(cpi), nominal and real wages (wg.n, wg.r), money stock (M), velocity (vel), bond yield "
        "(bnd) and stock prices (sp). Series that start after 1860 begin with missing values."
    ),
    "nile_flow": (
        "Yearly flow of the Nile at Aswan, 1871-1970, in hundreds of millions of cubic metres. "
        "From Cobb (1978), Biometrika 65, 243-251, by way of Durbin and Koopman (2001); the "
        "values are those of R's datasets::Nile."
    ),
    "nottingham": (
        "Mean monthly air temperature at Nottingham Castle, 1920-1939, in degrees Fahrenheit. "
        "Series R of Anderson (1976), Time Series Analysis and Forecasting: The Box-Jenkins "
        "Approach; the values are those of R's datasets::nottem."
    ),
    "eu_stock_markets": (
        "Daily closing prices of the DAX, SMI, CAC and FTSE stock indices, 1991-1998, in business "
        "time of 260 days a year. Provided by Erste Bank AG, Vienna; the values are those of R's "
        "datasets::EuStockMarkets."
    ),
    "treasury": (
        "Monthly yields on US Treasury securities at constant maturities of 1, 3, 5 and 10 years, "
        "April 1953 to September 1999, in percent. From the Federal Reserve's release H.15; the "
        "values and the column names are those of tcm in the R package tseries."
    ),
}


def names() -> tuple[Name, ...]:
    """Return the names of the bundled data sets.

    Returns
    -------
    tuple of str

    See Also
    --------
    load, describe

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.datasets.names()
    ('nile', 'nelson_plosser', 'nile_flow', 'nottingham', 'eu_stock_markets', 'treasury')
    """
    return tuple(_DESCRIPTIONS)


def describe(name: Name) -> str:
    """Return what a data set holds and where it comes from.

    Parameters
    ----------
    name : {"nile", "nelson_plosser", "nile_flow", "nottingham", "eu_stock_markets", "treasury"}
        The data set.

    Returns
    -------
    str

    See Also
    --------
    load, names

    Examples
    --------
    >>> import pylmtest as lm
    >>> lm.datasets.describe("nile")
    'Yearly minimum levels of the Nile ...'
    """
    return _DESCRIPTIONS[options.choice("The data set", name, names())]


def load(name: Name) -> Any:
    """Return a bundled data set, indexed by year or by date.

    Parameters
    ----------
    name : {"nile", "nelson_plosser", "nile_flow", "nottingham", "eu_stock_markets", "treasury"}
        The data set. `describe` gives its contents and its source.

    Returns
    -------
    Series or DataFrame
        A DataFrame if the data set has several series, and otherwise a Series.

    See Also
    --------
    describe, pylmtest.read_series

    Examples
    --------
    >>> import pylmtest as lm
    >>> nile = lm.datasets.load("nile")
    >>> len(nile), int(nile.index[0])
    (663, 622)
    """
    name = options.choice("The data set", name, names())
    with (files("pylmtest.datasets") / f"{name}.csv").open() as file:
        table = pd.read_csv(file, index_col=0).astype(float)
    if table.index.name == "date":
        table.index = pd.to_datetime(table.index)
    return table.iloc[:, 0].rename(name) if table.shape[1] == 1 else table
