"""What one module gives in full sun, in the terms of the guideline in use."""

from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.equipment.battery_voltage import BatteryVoltage
from peaksun.engine.guidelines.rules import Rules
from peaksun.engine.guidelines.system_kind import Mounting

from .derating import Derating


@dataclass(frozen=True)
class Harvest:
    """A module's output in watts, whether the guideline counts its power or its current."""

    derating: Derating
    counts_current: bool
    """Whether the array is sized in ampere-hours, as on a PWM controller."""
    skips_derating: bool
    """Whether the module counts at its rating, because a loss factor covers the derating."""
    system_v: int
    pwm_series: int | None

    @classmethod
    def of(cls, design: Design, rules: Rules, system_v: int) -> "Harvest":
        """For the design's module, coupling and guideline."""
        derating = Derating.of(design, rules)
        is_pwm = design.battery_coupling == "dc-pwm"
        return cls(
            derating,
            counts_current=is_pwm and design.guideline.sizes_pwm_by_current,
            skips_derating=not design.guideline.derates_modules,
            system_v=system_v,
            pwm_series=BatteryVoltage(system_v).pwm_series(derating.module) if is_pwm else None,
        )

    @classmethod
    def for_current(cls, derating: Derating, system_v: int) -> "Harvest":
        """For a module that is counted in ampere-hours."""
        return cls(
            derating,
            counts_current=True,
            skips_derating=False,
            system_v=system_v,
            pwm_series=BatteryVoltage(system_v).pwm_series(derating.module),
        )

    def power_factor(self, mounting: Mounting, air_temp_c: float) -> float:
        """The share of rated power that counts."""
        return 1.0 if self.skips_derating else self.derating.power(mounting, air_temp_c)

    def module_w(self, mounting: Mounting, air_temp_c: float) -> float | None:
        """One module's output in full sun, or None when its ratings do not say.

        By current it is derated current × system voltage ÷ modules in series (SEIAPI 2020, §19.1).
        By power it is rated power × derating (§16).
        """
        if not self.counts_current:
            pmax_w = self.derating.module.pmax_w
            return pmax_w and pmax_w * self.power_factor(mounting, air_temp_c)
        current_a = self.derating.current_a
        if not (current_a and self.pwm_series):
            return None
        return BatteryVoltage(self.system_v).power_w(current_a) / self.pwm_series
