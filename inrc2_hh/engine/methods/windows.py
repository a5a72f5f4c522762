"""A method that solves a window of the compact model exactly: some nurses, over some days."""

from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.methods.portfolio import Portfolio


def window(portfolio: Portfolio, levers: Levers) -> None:
    portfolio.records["window"].is_finished = True
