"""Our value for each published cell, with the spread of one replication and the number made."""

import warnings
import zlib

import joblib
import numpy as np
import pandas as pd

import pylmtest as lm
from pylmtest.kernels.spectral.fourier import centred_log_frequencies
from validation.papers import critical_values
from validation.papers.designs import data_of, model_of, parse, test_of

SEED = 2003


def compute(cells, draws, n_jobs=1):
    """Add ``ours``, ``spread`` and ``draws`` to the cells of one table."""
    table = cells["table"].iloc[0]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lm.InputWarning)
        if table in ("Shimotsu 1", "Shimotsu 2"):
            found = _shimotsu_quantiles(cells, draws)
        elif table.startswith("GKLT 4"):
            found = _larch(cells, draws, n_jobs)
        elif table[:-1] == "GLP ":
            found = {cell.Index: _glp(cell, draws) for cell in cells.itertuples()}
        else:
            found = _simulated(cells, draws, n_jobs)
    return cells.join(
        pd.DataFrame.from_dict(found, orient="index", columns=["ours", "spread", "draws"])
    )


def _quantile_spread(quantile_at, level):
    """Return sqrt(level (1 - level)) over the density, from the quantiles on either side."""
    return (
        np.sqrt(level * (1 - level))
        * abs(quantile_at(0.8 * level) - quantile_at(1.2 * level))
        / (0.4 * level)
    )


def _shimotsu_quantiles(cells, draws):
    designs = [
        (float(parse(c.model)[1]["d"]), parse(c.test)[1]["trend"]) for c in cells.itertuples()
    ]
    samples = critical_values.simulate(sorted(set(designs)), draws, np.random.default_rng(SEED))
    found = {}
    for cell, design in zip(cells.itertuples(), designs, strict=True):
        upper = "kpss" in cell.test

        def quantile_at(level, sample=samples[design][int(upper)], upper=upper):
            return np.quantile(sample, 1 - level if upper else level)

        found[cell.Index] = (
            quantile_at(cell.level),
            _quantile_spread(quantile_at, cell.level),
            draws,
        )
    return found


def _glp(cell, draws):
    function, options = test_of(cell.test)
    if cell.quantity != "quantile":
        return getattr(function(data_of(cell.model), **options), cell.quantity), 0, np.inf
    distribution = lm.distributions.vs(parse(cell.model)[1]["d"])
    if cell.model.startswith("limit"):
        return distribution.isf(cell.level), _quantile_spread(distribution.isf, cell.level), np.inf
    any_series = lm.simulate.arma(cell.n, rng=0)
    result = function(any_series, **options, method="finite-sample", n_resamples=draws, rng=SEED)
    # The upper tail is close to exponential, which gives the density from the critical values.
    density = (
        cell.level * np.log(10) / (result.critical_values[0.01] - result.critical_values[0.10])
    )
    return (
        result.critical_values[cell.level],
        np.sqrt(cell.level * (1 - cell.level)) / density,
        draws,
    )


def _larch_block(model, designs, first, size):
    simulator, options = model_of(model)
    x = simulator(
        1000, size, np.random.default_rng([SEED, zlib.crc32(model.encode()), first]), **options
    )
    return [
        lm.panel(test_of(test)[0], x[:n], **test_of(test)[1])["pvalue"].to_numpy()
        for n, test in designs
    ]


def _larch(cells, draws, n_jobs):
    """The long pre-sample is nearly all the cost, so both sample sizes share their series."""
    found = {}
    for model, group in cells.groupby("model"):
        designs = sorted(set(zip(group["n"], group["test"], strict=True)))
        blocks = joblib.Parallel(n_jobs)(
            joblib.delayed(_larch_block)(model, designs, first, min(500, draws - first))
            for first in range(0, draws, 500)
        )
        pvalues = dict(zip(designs, np.hstack(blocks), strict=True))
        for cell in group.itertuples():
            found[cell.Index] = (pvalues[cell.n, cell.test] < cell.level).mean(), np.nan, draws
    return found


def _as_adjusted(test, level):
    """W is a fixed multiple of W_c, so its rejections are those of W_c at another level."""
    if not test.endswith(" adjusted=False"):
        return test, level
    options = parse(test)[1]
    share, distribution = (
        options["bandwidth"] // options["blocks"],
        lm.distributions.split_sample(options["blocks"]),
    )
    ratio = (centred_log_frequencies(share) ** 2).mean()
    return test.removesuffix(" adjusted=False"), distribution.sf(distribution.isf(level) * ratio)


def _simulated(cells, draws, n_jobs):
    found = {}
    for (model, n), group in cells.groupby(["model", "n"]):
        wanted = [_as_adjusted(cell.test, cell.level) for cell in group.itertuples()]
        tests = {
            test: test_of(test)
            for test in sorted({t for t, _ in wanted} | set(group["minus"]) - {""})
        }
        levels = sorted({level for _, level in wanted})
        study = lm.monte_carlo(
            {model: model_of(model)},
            n,
            tests,
            draws,
            alpha=levels,
            rng=SEED,
            n_jobs=n_jobs,
            progress=False,
        )
        rows = study.set_index(["test", "alpha"])
        for cell, key in zip(group.itertuples(), wanted, strict=True):
            row = rows.loc[key]
            value, spread = row[cell.quantity], row.get(cell.quantity.replace("mean_", "sd_"))
            if cell.minus:
                other = rows.loc[cell.minus, cell.level]
                value, spread = (
                    value - other["rejection_rate"],
                    np.hypot(row["stderr"], other["stderr"]) * draws**0.5,
                )
            found[cell.Index] = value, spread, draws - row["failed"]
    return found
