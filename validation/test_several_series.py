"""A seeded sample of the study of several series, beside its stored results."""

import pytest

from validation.several_series import report, study


def test_every_design_has_its_stored_rates():
    stored = report.recorded(study.DESIGNS)
    assert len(stored) == len(study.DESIGNS)
    assert stored["equal_memory"].between(0, 1).all()


def test_fresh_series_show_the_stored_power():
    design = study.Design(500, 0.7, 0.4, correlation=0.5, loading=1)
    stored = report.recorded([design])["cointegration"].item()
    # Three standard errors of the difference between 25 fresh runs and the 200 stored ones.
    assert study.rates(1000, design, runs=25)["cointegration"] == pytest.approx(stored, abs=0.3)
