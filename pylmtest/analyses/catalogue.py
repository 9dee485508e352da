"""The analyses' declarations, from which their commands, R functions and comparisons follow."""

from __future__ import annotations

from collections import ChainMap

from pylmtest import catalogue
from pylmtest.analyses import breaks, forecasting, regression
from pylmtest.analyses.diagnose import diagnose
from pylmtest.analyses.verdict.reference import POSTERIOR
from pylmtest.core.method import Declaration
from pylmtest.multivariate.catalogue import SEVERAL

ANALYSES = {module.METHOD.name: module.METHOD for module in (breaks, regression, forecasting)}
_VERDICT = {"diagnose": Declaration(diagnose, against_r=[POSTERIOR])}
_OF_ONE_SERIES = ChainMap(_VERDICT, ANALYSES, catalogue.DECLARATIONS)
DECLARATIONS = ChainMap(_VERDICT, SEVERAL, _OF_ONE_SERIES)
# Those that a cross-check can run on a user's series.
COMPARISONS = catalogue.comparisons_of(_OF_ONE_SERIES)
