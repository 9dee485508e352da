"""The gain from a second worker, and a wide panel of verdicts on a Dask cluster."""

import joblib
import pandas as pd
from distributed import Client, LocalCluster

import pylmtest as lm
from validation.benchmark.timing import timed

WIDE, LENGTH = 10_000, 1000


def two_workers():
    def seconds(n_jobs, replications):
        models = [(lm.simulate.arfima, {"d": d}) for d in (0.0, 0.3)]
        design = models, 2000, [lm.vs_test, lm.two_step_whittle], replications
        return timed(lambda: lm.monte_carlo(*design, n_jobs=n_jobs, progress=False))[1]

    seconds(2, 1000)  # Starts the workers.
    return seconds(1, 12_000) / seconds(2, 12_000)


def cluster():
    """Return the seconds on one worker and on a cluster of two, once the tables are the same."""
    data = lm.simulate.arfima(LENGTH, 0.3, size=WIDE, rng=0)

    def table():
        return lm.panel(lm.diagnose, data, tests=False, progress=True)

    expected, alone = timed(table)
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **settings) as workers,
        Client(workers),
        joblib.parallel_config(backend="dask"),
    ):
        found, together = timed(table)
    assert expected["error"].isna().all()
    pd.testing.assert_frame_equal(found, expected, check_exact=True)
    return {"alone": alone, "together": together}
