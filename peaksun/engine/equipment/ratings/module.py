"""A PV module's data sheet."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import FieldConflictError, Number, Whole

from .base import Equipment
from .ranges import Amps, FallingPctPerC, Volts

# How far a data sheet can go before it must be wrong. These are Peaksun's own.
_HOT_ISC = 1.05
"""A hot module's current is a little above its rated one."""
_POWER_MISMATCH = 0.05
_MOST_W_M2 = 300
_LEAST_VOC_PER_CELL_V = 0.42
_MOST_VOC_PER_CELL_V = 1.6
"""Silicon gives 0.6 to 0.75 V, and stacked thin films up to 1.5 V."""
_LEAST_FALL_PCT = {"voc_coeff_pct": 0.1, "pmax_coeff_pct": 0.02, "vmp_coeff_pct": 0.02}
"""A smaller coefficient has been written as a fraction, and not as a percentage."""


class Module(Equipment):
    """A PV module, rated at standard test conditions. Its coefficients are in % for each °C."""

    pmax_w: Annotated[Number, Field(ge=1, le=2000)] | None = None
    voc_v: Volts | None = None
    vmp_v: Volts | None = None
    isc_a: Amps | None = None
    imp_a: Amps | None = None
    cells: Annotated[Whole, Field(ge=1, le=500)] | None = None
    """In series."""
    pmax_coeff_pct: FallingPctPerC | None = None
    voc_coeff_pct: FallingPctPerC | None = None
    vmp_coeff_pct: FallingPctPerC | None = None
    isc_coeff_pct: Annotated[Number, Field(ge=0, le=0.3)] | None = None
    tolerance_pct: Annotated[Number, Field(ge=0, le=25)] | None = None
    """How far its power may fall short of the rating."""
    charge_current_a: Amps | None = None
    """On a PWM controller. Left out, it is midway between Isc and Imp."""
    max_system_v: Volts | None = None
    max_series_fuse_a: Amps | None = None
    length_m: Annotated[Number, Field(ge=0.1, le=4)] | None = None
    width_m: Annotated[Number, Field(ge=0.1, le=4)] | None = None

    @property
    def is_specified(self) -> bool:
        """Whether its power is given."""
        return self.pmax_w is not None

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        self._require_below("vmp_v", "voc_v", _("Vmp must be below the open-circuit voltage"))
        self._require_at_most("imp_a", "isc_a", _("Imp cannot be above the short-circuit current"))
        if self.charge_current_a and self.isc_a and self.charge_current_a > _HOT_ISC * self.isc_a:
            reason = _("cannot be above the short-circuit current, {isc_a} A")
            raise FieldConflictError("charge_current_a", reason.format(isc_a=f"{self.isc_a:g}"))
        self._require_at_most(
            "isc_a", "max_series_fuse_a", _("Isc cannot be above the maximum series fuse")
        )
        self._require_at_most(
            "voc_v", "max_system_v", _("Voc cannot be above the maximum system voltage")
        )
        return self

    def inconsistencies(self) -> dict[str, str]:
        """A message for ratings that cannot all be right, by the field most likely at fault.

        The record is not refused for these.
        """
        messages = {
            "pmax_w": self._power_inconsistency(),
            "cells": self._cells_inconsistency(),
            "length_m": self._size_inconsistency(),
        }
        for field in _LEAST_FALL_PCT:
            messages[field] = self._coefficient_inconsistency(field)
        return {field: message for field, message in messages.items() if message}

    def _power_inconsistency(self) -> str | None:
        if not (self.pmax_w and self.vmp_v and self.imp_a):
            return None
        product_w = self.vmp_v * self.imp_a
        if abs(product_w - self.pmax_w) <= _POWER_MISMATCH * self.pmax_w:
            return None
        message = _("Vmp × Imp is {product_w} W, far from the rated {pmax_w} W.")
        return message.format(product_w=f"{product_w:.0f}", pmax_w=f"{self.pmax_w:g}")

    def _cells_inconsistency(self) -> str | None:
        if not (self.voc_v and self.cells):
            return None
        if _LEAST_VOC_PER_CELL_V <= self.voc_v / self.cells <= _MOST_VOC_PER_CELL_V:
            return None
        message = _(
            "{cells} cells in series cannot give {voc_v} V. A module of 144 half cells has 72 "
            "in series."
        )
        return message.format(cells=self.cells, voc_v=f"{self.voc_v:g}")

    def _size_inconsistency(self) -> str | None:
        if not (self.pmax_w and self.length_m and self.width_m):
            return None
        area_m2 = self.length_m * self.width_m
        if self.pmax_w / area_m2 <= _MOST_W_M2:
            return None
        message = _("No module of {length_m} by {width_m} m gives {pmax_w} W.")
        return message.format(
            length_m=f"{self.length_m:g}", width_m=f"{self.width_m:g}", pmax_w=f"{self.pmax_w:g}"
        )

    def _coefficient_inconsistency(self, field: str) -> str | None:
        coeff_pct = getattr(self, field)
        if not coeff_pct or -coeff_pct >= _LEAST_FALL_PCT[field]:
            return None
        message = _(
            "A coefficient of {coeff_pct}%/°C is too small: write -0.3 for −0.3%/°C, not -0.003."
        )
        return message.format(coeff_pct=f"{coeff_pct:g}")
