"""The distribution of a model's innovations."""

from __future__ import annotations

from dataclasses import dataclass

from pylmtest.bayes.noise import Parameters
from pylmtest.core.arrays import Floats


@dataclass(frozen=True)
class Innovations:
    """Gaussian innovations, and the base of other distributions.

    The Whittle likelihood sees only the spectrum. Another distribution multiplies a model's
    marginal likelihood by its likelihood ratio to the Gaussian, computed in the time domain.
    """

    def log_ratio(self, residuals: Floats, parameters: Parameters) -> float:
        """Return the log likelihood ratio to the Gaussian, for the residuals at the mode."""
        return 0.0


GAUSSIAN = Innovations()
