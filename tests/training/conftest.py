import pytest


@pytest.fixture
def no_plots(monkeypatch):
    """Drawing takes most of a short evaluation's time, so only the tests of plots do it."""
    monkeypatch.setattr("inrc2_hh.training.evaluation.plots.write_plots", lambda *_: None)
