"""What each module gives in full sun, as the sizing's `Derating` and `Harvest` count it."""

import numpy as np

from peaksun.engine.design import Design
from peaksun.engine.equipment.battery_voltage import BatteryVoltage
from peaksun.engine.equipment.ratings import Module
from peaksun.engine.guidelines import Guideline
from peaksun.engine.guidelines.system_kind import Mounting
from peaksun.engine.quantities.months import annual_mean
from peaksun.engine.selection.product_table import ProductTable
from peaksun.engine.sizing.array.derating import Derating, at_temperature, power_coeff_pct
from peaksun.engine.sizing.array.harvest import Harvest
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.working import Column


def after_fixed_losses_w(design: Design, basis: DesignBasis, modules: ProductTable) -> Column:
    """Rated power × the guideline's losses other than heat."""

    def share_left(module: Module) -> float:
        return Derating(module, basis.rules.dirt, design.guideline).after_fixed_losses

    watts: Column = modules.column("pmax_w") * modules.by_group(("tolerance_pct",), share_left)
    return watts


def derated_w(design: Design, basis: DesignBasis, modules: ProductTable) -> Column:
    """(array, module): the power after every loss, at the year's mean temperature."""
    cool_w = after_fixed_losses_w(design, basis, modules)
    coeff_pct = modules.column(power_coeff_pct)
    air_c = annual_mean(basis.sun.day_temp_c)
    rise_c = design.guideline.temperature_rise_c
    return np.array(
        [at_temperature(cool_w, coeff_pct, air_c + rise_c[each.mounting]) for each in design.arrays]
    )


def by_current_w(
    design: Design, basis: DesignBasis, modules: ProductTable, system_v: int
) -> Column:
    """The output on a PWM controller, where the guideline counts ampere-hours."""
    return modules.column(_clean_by_current_w, system_v, design.guideline) * basis.rules.dirt


def _clean_by_current_w(module: Module, system_v: int, guideline: Guideline) -> float | None:
    harvest = Harvest.for_current(Derating(module, dirt=1, guideline=guideline), system_v)
    any_mounting: Mounting = "ground"  # Heat does not lower the current.
    return harvest.module_w(any_mounting, air_temp_c=0)


def harvest_w(
    design: Design, basis: DesignBasis, modules: ProductTable, harvest: Harvest
) -> Column:
    """`Harvest.module_w` on the first array, at the year's mean temperature."""
    if harvest.counts_current:
        return by_current_w(design, basis, modules, harvest.system_v)
    if harvest.skips_derating:
        return modules.column("pmax_w")
    on_first_array: Column = derated_w(design, basis, modules)[0]
    return on_first_array


def pwm_series(modules: ProductTable, system_v: int) -> Column:
    """The modules in a string on a PWM controller."""
    return modules.column(_pwm_series, system_v)


def _pwm_series(module: Module, system_v: int) -> int | None:
    return BatteryVoltage(system_v).pwm_series(module)
