"""The losses between the array and the loads, for each coupling."""

import math
from dataclasses import dataclass
from functools import cached_property

from peaksun.engine.design import Design
from peaksun.engine.guidelines.sources import GRID, JICA, PAHO, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.quantities.months import Months
from peaksun.engine.sizing.loads.assessment import Loads
from peaksun.engine.sizing.rules import Rules, pv_inverter_efficiency
from peaksun.engine.working import show

PAHO_LOSS_FACTOR = 1.3

Chain = dict[str, float]
"""Named efficiencies, one after another.

The names are keys, so they are translated only where they are shown.
"""


@dataclass(frozen=True)
class EnergyPaths:
    direct_ac: Chain
    direct_dc: Chain
    stored_ac: Chain
    stored_dc: Chain
    direct_share: float
    source: str

    def _legs(self, ac_wh: float, dc_wh: float) -> list[tuple[str, float, Chain]]:
        stored_share = 1 - self.direct_share
        legs = [
            (gettext_noop("a.c. energy through the battery"), ac_wh * stored_share, self.stored_ac),
            (gettext_noop("d.c. energy through the battery"), dc_wh * stored_share, self.stored_dc),
            (gettext_noop("a.c. energy used directly"), ac_wh * self.direct_share, self.direct_ac),
            (gettext_noop("d.c. energy used directly"), dc_wh * self.direct_share, self.direct_dc),
        ]
        return [leg for leg in legs if leg[1]]

    def required_wh(self, ac_wh: float, dc_wh: float) -> float:
        """Energy from the array that delivers these loads."""
        per_ac_wh, per_dc_wh = self._required_per_wh
        return ac_wh * per_ac_wh + dc_wh * per_dc_wh

    @cached_property
    def _required_per_wh(self) -> list[float]:
        legs = self._legs(1, 0), self._legs(0, 1)
        return [sum(wh / math.prod(chain.values()) for _name, wh, chain in each) for each in legs]

    def monthly_required_wh(self, loads: Loads) -> Months:
        return tuple(map(self.required_wh, loads.ac_wh, loads.dc_wh))

    @property
    def direct_efficiency(self) -> float:
        return math.prod(self.direct_ac.values())

    @property
    def stored_efficiency(self) -> float:
        return math.prod(self.stored_ac.values())

    def working(self, ac_wh: float, dc_wh: float) -> tuple[str, str]:
        """The formula and the values of `required_wh`."""
        if self.source.startswith(PAHO):
            return _("daily energy × {factor}").format(
                factor=PAHO_LOSS_FACTOR
            ), f"{show(ac_wh + dc_wh)} × {PAHO_LOSS_FACTOR}"
        legs = self._legs(ac_wh, dc_wh)
        formula = " + ".join(_(name) + _divisor(list(map(_, chain))) for name, _wh, chain in legs)
        return formula, " + ".join(
            show(wh) + _divisor(list(map(show, chain.values()))) for _name, wh, chain in legs
        )


def _divisor(terms: list[str]) -> str:
    return "" if not terms else f" ÷ {terms[0]}" if len(terms) == 1 else f" ÷ ({' × '.join(terms)})"


def paths_of(design: Design, rules: Rules) -> EnergyPaths:
    pv_inverter = {gettext_noop("PV inverter"): pv_inverter_efficiency(design)}
    dc_cable = {gettext_noop("d.c. cable"): rules.dc_cable}
    if design.method == "paho":
        return _one_path({gettext_noop("system"): 1 / PAHO_LOSS_FACTOR}, f"{PAHO}, §4")
    if design.method == "jica":
        return _one_path(
            pv_inverter | {gettext_noop("transformer"): rules.transformer}, f"{JICA}, §4.2"
        )
    if not design.has_battery:
        return _one_path(
            dc_cable | pv_inverter | {gettext_noop("a.c. cable"): rules.ac_cable},
            f"{GRID}, Energy yield",
        )

    inverter, battery = (
        {gettext_noop("battery inverter"): rules.inverter},
        {gettext_noop("battery"): rules.battery_wh},
    )
    mppt = {gettext_noop("MPPT"): rules.mppt} | dc_cable
    match design.battery_coupling:
        case "dc-pwm":
            # The array runs at battery voltage, so only lost ampere-hours count.
            direct_ac, direct_dc, stored, section = (
                inverter,
                {},
                {gettext_noop("battery (Ah)"): rules.battery_ah},
                "19.1",
            )
        case "dc-mppt":
            direct_ac, direct_dc, stored, section = inverter | mppt, mppt, battery | mppt, "19.2"
        case "hybrid":
            direct_ac, direct_dc, stored, section = (
                pv_inverter | dc_cable,
                mppt,
                battery | mppt,
                "21",
            )
        case _:
            charger = pv_inverter | {gettext_noop("charger"): rules.charger}
            stored = battery | charger | {gettext_noop("cables"): rules.storage_cable}
            direct_ac, direct_dc, section = pv_inverter | dc_cable, charger | dc_cable, "20"
    return EnergyPaths(
        direct_ac, direct_dc, inverter | stored, stored, rules.direct_use, f"{STORAGE}, §{section}"
    )


def _one_path(chain: Chain, source: str) -> EnergyPaths:
    return EnergyPaths(chain, chain, chain, chain, direct_share=1.0, source=source)
