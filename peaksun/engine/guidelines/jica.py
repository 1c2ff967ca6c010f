"""JICA's manual for grid-tied systems in the Maldives."""

from collections.abc import Mapping
from dataclasses import replace

from peaksun.engine.equipment.ratings import Inverter
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.working import CalculationSheet

from .energy_paths import Chain, EnergyPaths
from .guideline import ShortfallLevels
from .rules import Rules
from .seiapi import Seiapi
from .sources import JICA
from .system_kind import Mounting, System, SystemKind

LOSS_COEFFICIENT = 0.8
"""What is left after dirt, tolerance and cables."""
TEMPERATURE_RISE_C: Mapping[Mounting, float] = {
    "ground": 18.4,
    "roof-tilted": 18.4,
    "roof-gap": 21.5,
    "roof-flush": 21.5,
}


class Jica(Seiapi):
    """It covers a module's losses with one coefficient. Where it is silent, SEIAPI's rules hold."""

    name = "jica"
    untranslated_label = gettext_noop("JICA (Maldives)")
    systems = ("grid-tied",)
    titles = {JICA: "Design Manual for Grid-connected Photovoltaic System (JICA, 2009)"}
    citations = replace(Seiapi.citations, derating=f"{JICA}, §4.2", pv_inverter=f"{JICA}, §3.3")

    temperature_rise_c = TEMPERATURE_RISE_C
    has_transformer = True

    pv_inverter_efficiency_pct = 95
    derates_pv_inverter = False

    def publication(self, system: System) -> str:
        return JICA

    def assumptions_in_use(self, kind: SystemKind) -> list[str]:
        """The d.c. cable's loss is not in the yield, but it lowers the string's voltage."""
        return ["transformer_efficiency_pct", "dc_cable_loss_pct"]

    def module_losses(self, dirt: float, tolerance: float) -> Chain:
        """0.8, whatever the site and the module (JICA 2009, §4.2)."""
        return {gettext_noop("Dirt, tolerance and cables"): LOSS_COEFFICIENT}

    def module_losses_formula(self) -> str:
        return _("loss coefficient")

    def energy_paths(self, kind: SystemKind, rules: Rules, pv_inverter: float) -> EnergyPaths:
        """Through the inverter and a transformer (JICA 2009, §4.2)."""
        chain = {
            gettext_noop("PV inverter"): pv_inverter,
            gettext_noop("transformer"): rules.transformer,
        }
        return EnergyPaths.single(chain, f"{JICA}, §4.2")

    def pv_inverter_shortfall(self, *, has_makers_limit: bool) -> ShortfallLevels:
        """It asks for the array's whole rating, so any less is only a warning."""
        return ShortfallLevels(short="warning", far_short="warning")

    def add_notes(
        self, sheet: CalculationSheet, kind: SystemKind, pv_inverter: Inverter | None
    ) -> None:
        """It rates the inverter in watts, so one in VA needs a power factor."""
        if pv_inverter and pv_inverter.continuous_va and not pv_inverter.ac_w:
            message = _(
                "The inverter is rated in VA only, so a power factor of 1 is assumed. At less, it "
                "must be larger."
            )
            sheet.report("pv_inverter", "power-factor", "note", message)
