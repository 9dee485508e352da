"""The public names: every one that is bound here."""

# ruff: noqa: F401, F403
from pylmtest import datasets, distributions, plot, r, simulate
from pylmtest.analyses.breaks import find_breaks
from pylmtest.analyses.diagnose import diagnose
from pylmtest.analyses.forecasting import forecast
from pylmtest.analyses.regression import regress
from pylmtest.analyses.results.breaks import Breaks
from pylmtest.analyses.results.diagnosis import Diagnosis
from pylmtest.analyses.results.forecast import Forecast
from pylmtest.analyses.results.regression import Regression
from pylmtest.core.errors import InputError, InputWarning
from pylmtest.core.results import (
    BreakResult,
    Estimate,
    ModelFit,
    PerronQuResult,
    Result,
    ScalingEstimate,
    SplitSampleResult,
    TestResult,
)
from pylmtest.core.results.tables import PaperTable
from pylmtest.io.reader import read_series
from pylmtest.methods import *
from pylmtest.multivariate.equal_memory import equal_memory_test
from pylmtest.multivariate.joint import joint_whittle
from pylmtest.multivariate.rank import cointegration_rank
from pylmtest.multivariate.report import cointegration
from pylmtest.multivariate.report_result import Cointegration
from pylmtest.multivariate.residual_test import cointegration_test
from pylmtest.multivariate.results import (
    CointegrationRank,
    CointegrationResult,
    EqualMemoryResult,
    JointEstimate,
)
from pylmtest.saved.loading import load
from pylmtest.saved.verification import Verification
from pylmtest.saved.verifying import verify
from pylmtest.studies.monte_carlo import monte_carlo
from pylmtest.studies.panel import panel
from pylmtest.studies.paper_tables import memory_table, spurious_table
from pylmtest.studies.rolling import rolling
from pylmtest.studies.size_power import size_power
from pylmtest.studies.sweep import sweep
