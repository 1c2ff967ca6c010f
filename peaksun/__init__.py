"""Peaksun sizes solar PV systems and quotes them. The calculation alone is `peaksun.engine`."""

from .aliases import keep_released_names

keep_released_names()
