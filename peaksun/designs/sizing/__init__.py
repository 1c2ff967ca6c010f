"""The guideline calculation and the choice of equipment. Nothing here knows of Django."""

from .gaps import report_gaps
from .selection import reopen, select
from .service import Sizing, size

__all__ = ["Sizing", "reopen", "report_gaps", "select", "size"]
