"""The daily energy of one module, in the terms of the method in use."""

from dataclasses import dataclass

from peaksun.engine.design import Design, Mounting
from peaksun.engine.equipment.ratings import Module
from peaksun.engine.sizing.rules import Rules
from peaksun.engine.working import round_up

from .derating import Derating

CELLS_PER_NOMINAL_VOLT = 3


def pwm_series(module: Module, system_v: int) -> int | None:
    """System voltage ÷ the module's nominal voltage, which is a third of its cells."""
    return round_up(system_v * CELLS_PER_NOMINAL_VOLT / module.cells) if module.cells else None


@dataclass(frozen=True)
class Harvest:
    derating: Derating
    counts_current: bool
    """SEIAPI sizes a PWM array in ampere-hours."""
    is_paho: bool
    system_v: int
    pwm_series: int | None

    @classmethod
    def of(cls, design: Design, rules: Rules, system_v: int) -> "Harvest":
        derating = Derating.of(design, rules)
        is_pwm, is_paho = design.battery_coupling == "dc-pwm", design.method == "paho"
        series = pwm_series(derating.module, system_v) if is_pwm else None
        return cls(derating, is_pwm and not is_paho, is_paho, system_v, series)

    @classmethod
    def for_current(cls, derating: Derating, system_v: int) -> "Harvest":
        return cls(derating, True, False, system_v, pwm_series(derating.module, system_v))

    def power_factor(self, mounting: Mounting, air_temp_c: float) -> float:
        """The share of rated power that counts. PAHO's loss factor covers the derating."""
        return 1.0 if self.is_paho else self.derating.power(mounting, air_temp_c)

    def module_w(self, mounting: Mounting, air_temp_c: float) -> float | None:
        """One module's output in full sun, or None when its ratings do not say."""
        if self.counts_current:
            current_a = self.derating.current_a
            return (
                current_a * self.system_v / self.pwm_series
                if current_a and self.pwm_series
                else None
            )
        pmax_w = self.derating.module.pmax_w
        return pmax_w and pmax_w * self.power_factor(mounting, air_temp_c)
