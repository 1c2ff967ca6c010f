"""Choosing the equipment that a design leaves open, from a company's stock."""

from .cheapest import reopen, select
from .gaps import report_gaps

__all__ = ["reopen", "report_gaps", "select"]
