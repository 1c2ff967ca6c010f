"""Rounding and comparing whole columns, always in the candidate's favour."""

import numpy as np

from peaksun.engine.working import Column

Values = float | Column
"""One number for every candidate, or a column with one for each."""
Rows = Column | slice
"""Some of the candidates, by their places in a column."""
EVERY = slice(None)

_SLACK = 1e-7
"""Wider than the checks' own, so that the noise of floats can only lower a bound."""


def round_each_up(values: Column) -> Column:
    """As the sizing's `round_up`."""
    rounded: Column = np.ceil(values - _SLACK)
    return rounded


def round_each_down(values: Column) -> Column:
    """As the sizing's `round_down`."""
    rounded: Column = np.floor(values + _SLACK)
    return rounded


def exceeds(values: Values, limits: Values) -> Column:
    """Where a value is surely over its limit. False where either is not known."""
    return np.asarray(values > limits * (1 + _SLACK))


def or_default(values: Column, otherwise: Values) -> Column:
    """The values, with `otherwise` for each that is not known."""
    return np.where(np.isnan(values), otherwise, values)
