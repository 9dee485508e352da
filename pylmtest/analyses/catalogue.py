"""The analyses' declarations, from which their commands, R functions and comparisons follow."""

from __future__ import annotations

from collections import ChainMap

from pylmtest import catalogue
from pylmtest.analyses import breaks, forecasting, regression

ANALYSES = {module.METHOD.name: module.METHOD for module in (breaks, regression, forecasting)}
DECLARATIONS = ChainMap(ANALYSES, catalogue.DECLARATIONS)
COMPARISONS = catalogue.comparisons_of(DECLARATIONS)
