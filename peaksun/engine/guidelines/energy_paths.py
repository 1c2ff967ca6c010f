"""The losses between the array and the loads."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol, Self

from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.quantities.months import Months
from peaksun.engine.working import show

Chain = dict[str, float]
"""Efficiencies one after another, by name. The names are translated only where they are shown."""


class MonthlyLoads(Protocol):
    """The daily energy of the loads, in each month."""

    @property
    def ac_wh(self) -> Months: ...

    @property
    def dc_wh(self) -> Months: ...


class _Leg(NamedTuple):
    """A part of the daily load, and the losses on its way from the array."""

    name: str
    load_wh: float
    chain: Chain

    @property
    def required_wh(self) -> float:
        return self.load_wh / math.prod(self.chain.values())

    @property
    def formula(self) -> str:
        return _(self.name) + _divided_by([_(name) for name in self.chain])

    @property
    def values(self) -> str:
        return show(self.load_wh) + _divided_by([show(each) for each in self.chain.values()])


@dataclass(frozen=True)
class EnergyPaths:
    """The four ways to the loads: to a.c. or d.c. ones, directly or through the battery."""

    direct_ac: Chain
    direct_dc: Chain
    stored_ac: Chain
    stored_dc: Chain
    direct_share: float
    source: str

    @classmethod
    def single(cls, chain: Chain, source: str) -> Self:
        """For a system in which all the energy takes one way."""
        return cls(chain, chain, chain, chain, direct_share=1.0, source=source)

    def required_wh(self, ac_wh: float, dc_wh: float) -> float:
        """The energy from the array that delivers these loads.

        Σ over the paths of (the load on the path ÷ the product of its efficiencies).
        """
        return ac_wh * self._required_per_ac_wh + dc_wh * self._required_per_dc_wh

    def monthly_required_wh(self, loads: MonthlyLoads) -> Months:
        """`required_wh` for a day of each month."""
        return tuple(map(self.required_wh, loads.ac_wh, loads.dc_wh))

    @property
    def direct_efficiency(self) -> float:
        """From the array straight to the a.c. loads or the grid."""
        return math.prod(self.direct_ac.values())

    @property
    def stored_efficiency(self) -> float:
        """From the array through the battery to the a.c. loads."""
        return math.prod(self.stored_ac.values())

    def working(self, ac_wh: float, dc_wh: float) -> tuple[str, str]:
        """The formula and the values of `required_wh`."""
        legs = self._legs(ac_wh, dc_wh)
        formula = " + ".join(leg.formula for leg in legs)
        values = " + ".join(leg.values for leg in legs)
        return formula, values

    @cached_property
    def _required_per_ac_wh(self) -> float:
        return sum(leg.required_wh for leg in self._legs(ac_wh=1, dc_wh=0))

    @cached_property
    def _required_per_dc_wh(self) -> float:
        return sum(leg.required_wh for leg in self._legs(ac_wh=0, dc_wh=1))

    def _legs(self, ac_wh: float, dc_wh: float) -> list[_Leg]:
        direct = self.direct_share
        stored = 1 - direct
        legs = (
            _Leg(gettext_noop("a.c. energy through the battery"), ac_wh * stored, self.stored_ac),
            _Leg(gettext_noop("d.c. energy through the battery"), dc_wh * stored, self.stored_dc),
            _Leg(gettext_noop("a.c. energy used directly"), ac_wh * direct, self.direct_ac),
            _Leg(gettext_noop("d.c. energy used directly"), dc_wh * direct, self.direct_dc),
        )
        return [leg for leg in legs if leg.load_wh]


def _divided_by(terms: list[str]) -> str:
    if not terms:
        return ""
    if len(terms) == 1:
        return f" ÷ {terms[0]}"
    return f" ÷ ({' × '.join(terms)})"
