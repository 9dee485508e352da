"""The public names."""

from pylmtest import datasets, distributions, plot, r, simulate
from pylmtest._version import __version__
from pylmtest.core.errors import InputError, InputWarning
from pylmtest.core.results import Estimate, ModelFit, SplitSampleResult, TestResult
from pylmtest.diagnosis.diagnose import diagnose
from pylmtest.diagnosis.result import Diagnosis
from pylmtest.estimators.arfima_mle import arfima_mle
from pylmtest.estimators.exact_local_whittle import exact_local_whittle
from pylmtest.estimators.frac_diff import frac_diff
from pylmtest.estimators.gph import gph
from pylmtest.estimators.hurst_rs import hurst_rs
from pylmtest.estimators.local_whittle import local_whittle
from pylmtest.estimators.robust_whittle import robust_whittle
from pylmtest.estimators.sperio import sperio
from pylmtest.estimators.two_step_whittle import two_step_whittle
from pylmtest.estimators.whittle import whittle
from pylmtest.io.reader import read_series
from pylmtest.procedures.fit.beran import beran_test
from pylmtest.procedures.memory.epoch import epoch_test
from pylmtest.procedures.memory.kpss import kpss_test
from pylmtest.procedures.memory.lobato_robinson import lobato_robinson_test
from pylmtest.procedures.memory.rs import rs_test
from pylmtest.procedures.memory.vs import vs_test
from pylmtest.procedures.spurious.differenced_kpss import differenced_kpss_test
from pylmtest.procedures.spurious.differenced_pp import differenced_pp_test
from pylmtest.procedures.spurious.qu import qu_test
from pylmtest.procedures.spurious.split_sample import split_sample_test
from pylmtest.procedures.stationarity.epoch_stationarity import epoch_stationarity_test
from pylmtest.procedures.stationarity.vs_stationarity import vs_stationarity_test
from pylmtest.procedures.unit_root.adf import adf_test
from pylmtest.procedures.unit_root.pp import pp_test
from pylmtest.studies.monte_carlo import monte_carlo
from pylmtest.studies.panel import panel
from pylmtest.studies.rolling import rolling
from pylmtest.studies.size_power import size_power
from pylmtest.studies.sweep import sweep

__all__ = [
    "Diagnosis",
    "Estimate",
    "InputError",
    "InputWarning",
    "ModelFit",
    "SplitSampleResult",
    "TestResult",
    "__version__",
    "adf_test",
    "arfima_mle",
    "beran_test",
    "datasets",
    "diagnose",
    "differenced_kpss_test",
    "differenced_pp_test",
    "distributions",
    "epoch_stationarity_test",
    "epoch_test",
    "exact_local_whittle",
    "frac_diff",
    "gph",
    "hurst_rs",
    "kpss_test",
    "lobato_robinson_test",
    "local_whittle",
    "monte_carlo",
    "panel",
    "plot",
    "pp_test",
    "qu_test",
    "r",
    "read_series",
    "robust_whittle",
    "rolling",
    "rs_test",
    "simulate",
    "size_power",
    "sperio",
    "split_sample_test",
    "sweep",
    "two_step_whittle",
    "vs_stationarity_test",
    "vs_test",
    "whittle",
]
