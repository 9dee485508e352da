"""The exact inverse of an ARFIMA covariance, in O(n log n).

Hosking's (1981) predictor of fractional noise at time t weights lag j by -pi_j g_(t-j) / g_t, where
pi and g are the coefficients of (1 - L)^d and (1 - L)^(d - 1). So all its errors come from one
convolution. ARMA terms are undone by a recursion from zero, which leaves out only their state at
the start. The errors then have covariance I + U'MU, where U has two rows for each state, and
Woodbury's identity does the rest. From d = 1/2 all this is applied to the differences.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import fft, linalg

from pylmtest.core.arrays import Floats, Ints
from pylmtest.kernels.arfima import algebra
from pylmtest.kernels.arfima.fractional import filter_coefficients
from pylmtest.kernels.arfima.imputation import conditional_means

_GUIDE_LAGS = 16  # Of the autoregression that preconditions the imputation of gaps.
# Conditional means are then good to about six digits, as the comparisons with R need.
_TOLERANCE, _MOST_STEPS = 1e-11, 500


def filtered(top: Floats, bottom: Floats, x: Floats) -> Floats:
    if top.size + bottom.size == 2:
        return np.asarray(x * top[0])
    from scipy.signal import lfilter  # Slow to import.

    # A lone 1 below would take a much slower way.
    return np.asarray(lfilter(top, np.append(bottom, [0.0] * (bottom.size == 1)), x))


class Whitener:
    """The filter that turns ARFIMA values into their standardised prediction errors.

    It is for ``n`` values, and ``horizon`` more to be forecast. The innovations have variance 1.
    """

    def __init__(self, noise: algebra.Process, n: int, horizon: int = 0) -> None:
        self._noise, self._order, self._horizon = noise, noise.differences, horizon
        self._d, self._n = noise.d - self._order, n - self._order
        self._ar, self._ma = np.append(1.0, -noise.ar), np.append(1.0, noise.ma)
        length = self._n + horizon
        partials = self._d / (np.arange(1.0, length) - self._d)
        self._spreads = np.append(algebra.noise_variance(self._d), 1 - partials**2).cumprod() ** 0.5
        self._g = filter_coefficients(self._d - 1, length)
        self._scales, self._size = (
            1 / (self._g * self._spreads),
            fft.next_fast_len(2 * length, True),
        )
        self._transfer = fft.rfft(filter_coefficients(self._d, length), self._size)
        self._u, middle = self._start(length)
        seen = self._u[:, : self._n]
        self._core = np.eye(len(middle)) + middle @ (seen @ seen.T)
        self._middle = np.linalg.solve(self._core, middle)

    def _errors(self, u: Floats) -> Floats:
        """Return the standardised prediction errors of fractional noise."""
        if not self._d:
            return u
        n = u.shape[-1]
        product = fft.rfft(u * self._g[:n], self._size)
        product *= self._transfer
        return np.asarray(fft.irfft(product, self._size)[..., :n] * self._scales[:n])

    def _start(self, length: int) -> tuple[Floats, Floats]:
        """Return the matrices U and M, by which the initial state enters the errors' covariance."""
        states = max(self._ar.size, self._ma.size) - 1
        if not states:
            return np.empty((0, length)), np.empty((0, 0))
        past = algebra.transient_length(self._noise.ar) + 2 * states
        covariances = algebra.noise_autocovariances(length + past + 1, self._d)
        # From lag length + past down to -past, so that each sum over the past is a recursion.
        mirrored = np.append(covariances[::-1], covariances[1 : past + 1])
        ar, ma = (
            np.append(terms, np.zeros(states + 1 - terms.size)) for terms in (self._ar, self._ma)
        )
        tops = [np.convolve(ma[i:], ar) - np.convolve(ar[i:], ma) for i in range(1, states + 1)]
        with_noise = np.array([filtered(top, self._ar, mirrored)[::-1] for top in tops])
        own = [filtered(top, self._ar, with_noise[:, : past + 1])[:, -1] for top in tops]
        fading = min(algebra.transient_length(-self._noise.ma) + states, length)
        entering = np.zeros((states, length))
        entering[:, :fading] = filtered(np.ones(1), self._ma, np.eye(states, fading))
        middle = np.eye(2 * states, k=states) + np.eye(2 * states, k=-states)
        middle[:states, :states] = own
        ahead = with_noise[:, past + 1 : past + 1 + length]
        return self._errors(np.vstack([entering, ahead])), middle

    def whiten(self, x: Floats) -> Floats:
        """Return the standardised prediction errors of each row, which use no later value."""
        return self._errors(filtered(self._ar, self._ma, np.diff(x, self._order)))

    def one_step_errors(self, x: Floats) -> Floats:
        """Return each value less its forecast from those before, with ARMA terms started at 0."""
        errors = self.whiten(x[None])[0] * self._spreads[: self._n]
        return np.append(np.full(self._order, np.nan), errors)

    def settled(self, errors: Floats) -> Floats:
        """Return past errors less what the unknown state at the start is expected to add."""
        seen = self._u[:, : self._n]
        return np.asarray(errors - errors @ seen.T @ self._middle @ seen)

    def gram(self, errors: Floats) -> Floats:
        """Return the products of the rows under the inverse covariance, from their errors."""
        errors = errors[:, : self._n]
        shared = errors @ self._u[:, : self._n].T
        return np.asarray(errors @ errors.T - shared @ self._middle @ shared.T)

    @property
    def log_determinant(self) -> float:
        sign, size = np.linalg.slogdet(self._core)
        if sign <= 0:
            raise np.linalg.LinAlgError("The covariance is singular in floating point.")
        return float(2 * np.log(self._spreads[: self._n]).sum() + size)

    def _precision_times(self, x: Floats) -> Floats:
        n, y = self._n, self.settled(self.whiten(x))
        if self._d:
            product = fft.rfft(y * self._scales[:n], self._size) * self._transfer.conj()
            y = fft.irfft(product, self._size)[:, :n] * self._g[:n]
        y = filtered(self._ar, self._ma, y[:, ::-1])[:, ::-1]
        for _ in range(self._order):
            y = -np.diff(y, prepend=0.0, append=0.0)
        return y

    def _guide(self, gaps: Ints) -> Floats:
        """Factor the precision matrix of the gaps under a short autoregression, to precondition."""
        weights = filtered(self._ar, self._ma, filter_coefficients(self._noise.d, _GUIDE_LAGS))
        products = np.append(np.correlate(weights, weights, "full")[_GUIDE_LAGS - 1 :], 0)
        products[0] *= 1 + 1e-9
        bands = np.zeros((min(_GUIDE_LAGS, gaps.size), gaps.size))
        for lag, band in enumerate(bands):
            distances = gaps[lag:] - gaps[: gaps.size - lag]
            band[: distances.size] = products[np.minimum(distances, _GUIDE_LAGS)]
        return np.asarray(linalg.cholesky_banded(bands, lower=True))

    def filled(self, x: Floats, gaps: Ints) -> Floats:
        """Put conditional means in the gaps, which is the same as deleting those times."""
        if not gaps.size:
            return x
        guide, n = self._guide(gaps), self._n + self._order

        def precondition(residuals: Floats) -> Floats:
            solved = linalg.cho_solve_banded((guide, True), residuals.T, check_finite=False)
            return np.asarray(solved.T)

        past = conditional_means(
            x[:, :n], gaps, self._precision_times, precondition, _TOLERANCE, _MOST_STEPS
        )
        return np.hstack([past, x[:, n:]])

    @cached_property
    def responses(self) -> Floats:
        """The impulse responses: the effect of each future error, by row, on the future values."""
        later, h = slice(self._n, None), self._horizon
        moves = linalg.toeplitz(np.eye(1, h)[0], filter_coefficients(-self._d, h))
        moves *= np.outer(1 / self._scales[later], 1 / self._g[later])
        moves = filtered(self._ma, self._ar, moves)
        for _ in range(self._order):
            moves = moves.cumsum(axis=1)
        return np.asarray(moves)

    def surprises(self, errors: Floats) -> Floats:
        """Return each row's future values less their forecasts."""
        seen, later = np.split(self._u, [self._n], axis=1)
        expected = errors[:, : self._n] @ seen.T @ self._middle @ later
        return np.asarray((errors[:, self._n :] - expected) @ self.responses)

    @property
    def forecast_variances(self) -> Floats:
        shared = self._u[:, self._n :] @ self.responses
        return np.asarray(
            (self.responses**2).sum(axis=0) + (shared * (self._middle @ shared)).sum(axis=0)
        )
