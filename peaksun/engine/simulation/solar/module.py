"""One module's temperature and output, behind a power-point tracker or a PWM controller."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from peaksun.engine.design import Mounting
from peaksun.engine.equipment.battery_voltage import BatteryVoltage
from peaksun.engine.equipment.ratings import Module
from peaksun.engine.quantities.series import Floats
from peaksun.engine.sizing.array.derating import STC_TEMP_C, Derating
from peaksun.engine.sun.plane_light import PlaneLight
from peaksun.engine.sun.sky import Sky
from peaksun.engine.working import round_up

_STC_W_M2 = 1000
_MODULE_EFFICIENCY = 0.19
# The medians of the crystalline modules in the CEC list. Marion's k stands for 1.7% less efficiency
# at 200 W/m².
_NOCT_C, _DIM_LIGHT_K = 46, 0.2 * 0.017
# SAM adds 6 °C and 11 °C to the NOCT for these gaps, where the guidelines add 5 °C and 10 °C.
_STANDOFF_INCHES = {"ground": 4, "roof-tilted": 4, "roof-gap": 2, "roof-flush": 1}
_CHARGING_PER_NOMINAL_V = 14 / 12  # A battery on charge, and the drop in cable and controller.

# A crystalline module, for the ratings that a design leaves out.
_VMP_PER_VOC, _IMP_PER_ISC, _VMP_PER_CELL_V, _CELLS = 0.81, 0.94, 0.5, 36
_VOC_COEFF_PCT = -0.35
_VOC_FALL_PER_E_FOLD = 0.042
"""The share of Voc that is lost each time the light falls by a factor of e."""


@dataclass(frozen=True)
class Pwm:
    system_v: int
    series: int | None
    """Modules in a string, where the design fixes it."""


@lru_cache(maxsize=24)  # A design has up to 20 arrays.
def module_output_w(
    sky: Sky, light: PlaneLight, mounting: Mounting, derating: Derating, pwm: Pwm | None
) -> Floats:
    """Shaped like the sky's values. Without `pwm`, at the maximum power point."""
    cell_w_m2, cell_c = light.transmitted_w_m2 * derating.dirt, cell_temp_c(sky, light, mounting)
    return (
        pwm_output_w(derating, cell_w_m2, cell_c, pwm)
        if pwm
        else tracked_output_w(derating, cell_w_m2, cell_c)
    )


def cell_temp_c(sky: Sky, light: PlaneLight, mounting: Mounting) -> Floats:
    from pvlib import temperature

    weather = light.incident_w_m2, sky.air_temp_c, sky.wind_m_s
    standoff = float(_STANDOFF_INCHES[mounting])
    return np.asarray(
        temperature.noct_sam(*weather, _NOCT_C, _MODULE_EFFICIENCY, mount_standoff=standoff)
    )


def tracked_output_w(derating: Derating, cell_w_m2: Floats, cell_c: Floats) -> Floats:
    from pvlib import pvsystem

    rated_w = (derating.module.pmax_w or 0) * derating.tolerance
    per_c = derating.pmax_coeff_pct / 100
    return np.asarray(
        pvsystem.pvwatts_dc(cell_w_m2, cell_c, rated_w, per_c, k=_DIM_LIGHT_K, cap_adjustment=True)
    )


def pwm_output_w(derating: Derating, cell_w_m2: Floats, cell_c: Floats, pwm: Pwm) -> Floats:
    """Charging current × the module's share of the battery's nominal voltage.

    The current is the guideline's, until heat or dim light brings the knee of the curve down to the
    battery.
    """
    module, system_v, charging_v = (
        derating.module,
        pwm.system_v,
        pwm.system_v * _CHARGING_PER_NOMINAL_V,
    )
    curve, suns = _Curve.of(module), cell_w_m2 / _STC_W_M2
    series = (
        pwm.series
        or BatteryVoltage(system_v).pwm_series(module)
        or round_up(charging_v / curve.vmp_v)
    )
    full_sun_a = np.minimum(
        derating.charge_current_a or (curve.isc_a + curve.imp_a) / 2,
        curve.current_per_sun_a(charging_v / series, suns, cell_c),
    )
    output_w = full_sun_a * suns * derating.tolerance * system_v / series
    return np.minimum(output_w, tracked_output_w(derating, cell_w_m2, cell_c))


@dataclass(frozen=True)
class _Curve:
    """An exponential through the data sheet's three points: short circuit, maximum power and open
    circuit.
    """

    isc_a: float
    imp_a: float
    vmp_v: float
    voc_v: float
    voc_coeff_pct: float

    @classmethod
    def of(cls, module: Module) -> "_Curve":
        pmax_w = module.pmax_w or 0
        imp_a = (
            module.imp_a
            or (module.isc_a and module.isc_a * _IMP_PER_ISC)
            or module.charge_current_a
        )
        vmp_v = (
            module.vmp_v
            or (module.voc_v and module.voc_v * _VMP_PER_VOC)
            or (imp_a and pmax_w / imp_a)
            or (module.cells or _CELLS) * _VMP_PER_CELL_V
        )
        imp_a = imp_a or pmax_w / vmp_v
        isc_a, voc_v = module.isc_a or imp_a / _IMP_PER_ISC, module.voc_v or vmp_v / _VMP_PER_VOC
        return cls(isc_a, imp_a, vmp_v, voc_v, module.voc_coeff_pct or _VOC_COEFF_PCT)

    def current_per_sun_a(self, held_v: float, suns: Floats, cell_c: Floats) -> Floats:
        knee_v = (self.vmp_v - self.voc_v) / math.log(1 - min(self.imp_a / self.isc_a, 0.99))
        heat = self.voc_coeff_pct / 100 * (cell_c - STC_TEMP_C)
        voc_v = self.voc_v * (1 + heat + _VOC_FALL_PER_E_FOLD * np.log(np.maximum(suns, 1e-6)))
        return np.asarray(self.isc_a * (1 - np.exp(np.minimum(held_v - voc_v, 0) / knee_v)))
