"""The table of models under the prior that `regress` uses for its intervals.

The prior of `diagnose` gives little weight to a small d and favours simple ARMA orders, which suits
a choice between verdicts. It does not suit an interval, which must allow for any weak term that a
short series cannot rule out. This prior was chosen for even coverage at 250 values, in
validation/calibration.
"""

from __future__ import annotations

from dataclasses import replace

from pylmtest.bayes.declaration import ANTIPERSISTENT, LONG, NONSTATIONARY, Model, Variant
from pylmtest.bayes.means import Constant
from pylmtest.bayes.noise import FractionalNoise, Noise
from pylmtest.bayes.priors import FREE, ArmaPrior, Prior

_ARMA = ArmaPrior(
    Prior((-0.99, -0.9, 0, 0.45, 0.75, 0.95, 0.999), (0.005, 0.365, 0.19, 0.36, 0.07, 0.01)),
    FREE.later_partial,
    Prior((-0.99, -0.9, -0.5, 0, 0.9, 0.99), (0.005, 0.19, 0.31, 0.49, 0.005)),
    ((0, 0, 0.15), (1, 0, 0.17), (0, 1, 0.24), (1, 1, 0.4), (2, 0, 0.04)),
)
# Measurement error adds white noise, as to the flicker noise (d = 1/2) of a GPS position.
IN_WHITE_NOISE = Noise(
    Prior((0.25, 1.05)),
    replace(FREE, orders=((0, 0, 1.0),)),
    FractionalNoise(Prior((0.25, 5), logarithmic=True)),
)
_ARFIMA = tuple(
    Model(verdict, verdict, [Variant(weight, Constant(), Noise(d, _ARMA, non_local=False))])
    for verdict, weight, d in (
        (ANTIPERSISTENT, 0.28, Prior((-0.49, -0.21, 0), (0.4, 0.6))),
        (LONG, 0.32, Prior((0, 0.28, 0.49), (0.4, 0.6))),
        (NONSTATIONARY, 0.4, Prior((0.5, 1.1, 1.49), (0.8, 0.2))),
    )
)
FOR_INTERVALS = (
    *_ARFIMA,
    Model("memory in white noise", LONG, [Variant(0.06, Constant(), IN_WHITE_NOISE)]),
)
