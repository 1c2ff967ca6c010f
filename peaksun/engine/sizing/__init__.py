"""The guideline calculation: sizing a design, and checking its equipment."""

from .system import Sizing, size

__all__ = ["Sizing", "size"]
