"""What a module really gives, after heat, dirt and tolerance."""

from dataclasses import dataclass

from peaksun.engine.design import Design, Mounting
from peaksun.engine.equipment.ratings import Module
from peaksun.engine.guidelines.sources import JICA, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import all_of
from peaksun.engine.sizing.rules import Rules
from peaksun.engine.working import CalculationSheet, fill

STC_TEMP_C = 25
TEMPERATURE_RISE_C = {"ground": 25, "roof-tilted": 25, "roof-gap": 30, "roof-flush": 35}
JICA_TEMPERATURE_RISE_C = {
    "ground": 18.4,
    "roof-tilted": 18.4,
    "roof-gap": 21.5,
    "roof-flush": 21.5,
}
JICA_LOSS_COEFFICIENT = 0.8
TYPICAL_PMAX_COEFF_PCT = -0.5
TYPICAL_TOLERANCE_PCT = 3


@dataclass(frozen=True)
class Derating:
    module: Module
    dirt: float
    is_jica: bool

    @classmethod
    def of(cls, design: Design, rules: Rules) -> "Derating":
        return cls(design.module or Module(), rules.dirt, design.method == "jica")

    @property
    def tolerance(self) -> float:
        stated_pct = self.module.tolerance_pct
        return 1 - (TYPICAL_TOLERANCE_PCT if stated_pct is None else stated_pct) / 100

    @property
    def pmax_coeff_pct(self) -> float:
        return (
            TYPICAL_PMAX_COEFF_PCT
            if self.module.pmax_coeff_pct is None
            else self.module.pmax_coeff_pct
        )

    def rise_c(self, mounting: Mounting) -> float:
        return (JICA_TEMPERATURE_RISE_C if self.is_jica else TEMPERATURE_RISE_C)[mounting]

    def temperature(self, mounting: Mounting, air_temp_c: float) -> float:
        """1 + γ × (air temperature + rise − 25 °C)."""
        return 1 + self.pmax_coeff_pct / 100 * (air_temp_c + self.rise_c(mounting) - STC_TEMP_C)

    def power(self, mounting: Mounting, air_temp_c: float) -> float:
        """The share of rated power that is left. JICA's 0.8 stands for dirt, tolerance and cables."""
        others = JICA_LOSS_COEFFICIENT if self.is_jica else self.dirt * self.tolerance
        return self.temperature(mounting, air_temp_c) * others

    @property
    def charge_current_a(self) -> float | None:
        """The module's current at battery voltage: as stated, else midway between Isc and Imp."""
        isc_a, imp_a = self.module.isc_a, self.module.imp_a
        return self.module.charge_current_a or ((isc_a + imp_a) / 2 if isc_a and imp_a else None)

    @property
    def current_a(self) -> float | None:
        return self.charge_current_a and self.charge_current_a * self.tolerance * self.dirt

    def record_power(self, sheet: CalculationSheet, mounting: Mounting, air_temp_c: float) -> None:
        source = f"{JICA}, §4.2" if self.is_jica else f"{STORAGE}, §16"
        factor = sheet.record(
            "array.temperature_factor",
            _("Temperature derating"),
            self.temperature(mounting, air_temp_c),
            "",
            formula=_("1 + power coefficient × (air temperature + rise for the mounting − 25 °C)"),
            values=fill(
                "1 − {}% × ({} + {} − 25)",
                abs(self.pmax_coeff_pct),
                air_temp_c,
                self.rise_c(mounting),
            ),
            source=source,
        )
        if not (pmax_w := self.module.pmax_w):
            return
        if self.is_jica:
            formula, values = _("loss coefficient"), fill("{}", JICA_LOSS_COEFFICIENT)
        else:
            formula, values = _("dirt × tolerance"), fill("{} × {}", self.dirt, self.tolerance)
        sheet.record(
            "array.derated_module_w",
            _("Derated module power"),
            pmax_w * self.power(mounting, air_temp_c),
            "W",
            formula=_("rated power × temperature × {losses}").format(losses=formula),
            values=fill("{} × {} × {}", pmax_w, factor, values),
            source=source,
        )

    def record_current(self, sheet: CalculationSheet) -> None:
        if self.current_a and self.charge_current_a:
            stated = self.module.charge_current_a
            sheet.record(
                "array.derated_module_a",
                _("Derated module current"),
                self.current_a,
                "A",
                formula=_("current at charging voltage × tolerance × dirt")
                if stated
                else _("(Isc + Imp) ÷ 2 × tolerance × dirt"),
                values=fill("{} × {} × {}", self.charge_current_a, self.tolerance, self.dirt),
                source=f"{STORAGE}, §19.1",
            )

    def check_module(self, sheet: CalculationSheet) -> None:
        for doubt in self.module.inconsistencies().values():
            sheet.report(
                "module",
                "module-ratings",
                "warning",
                _("{doubt} Check the data sheet.").format(doubt=doubt),
            )
        assumed = [
            words
            for stated, words in (
                (
                    self.module.pmax_coeff_pct,
                    _("a power coefficient of {percent}%/°C").format(
                        percent=TYPICAL_PMAX_COEFF_PCT
                    ),
                ),
                (
                    self.module.tolerance_pct,
                    _("a tolerance of {percent}%").format(percent=TYPICAL_TOLERANCE_PCT),
                ),
            )
            if stated is None
        ]
        if assumed:
            ratings = all_of(assumed)
            sheet.report(
                "module",
                "module-typical",
                "note",
                _("The module is taken to have {ratings}.").format(ratings=ratings),
            )
