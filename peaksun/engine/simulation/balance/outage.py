"""How long a battery on the grid carries its loads through a power cut."""

import numpy as np

from peaksun.engine.quantities.series import Floats

from .dispatch import Flows, Hours, Plant

LONGEST_CUT_H = 168
_CUT_EVERY_H = 7  # Shares no factor with 24, so cuts begin at every hour of the day.


def backup_hours(plant: Plant, hours: Hours, array: Flows, stored_wh: Floats) -> Floats:
    """Each cut starts from the charge that normal running left, and has the sun of the hours that
    follow.
    """
    from . import kernel

    ac_w = hours.first_ac_w + hours.second_ac_w - array.solar_ac_wh
    from_ac_w = np.minimum(np.maximum(-ac_w, 0) * plant.charger_efficiency, plant.charger_w)
    drawn_w = (
        np.maximum(ac_w, 0) / plant.inverter_efficiency
        + hours.first_dc_w
        + hours.second_dc_w
        + plant.standby_w
    )
    surplus_w = array.solar_dc_wh + from_ac_w - drawn_w
    gain_wh = np.where(
        surplus_w > 0,
        np.minimum(surplus_w, plant.charge_limit_w) * plant.battery_efficiency,
        surplus_w,
    )
    gain_wh[
        (ac_w > plant.inverter_w) | (-surplus_w > plant.discharge_limit_w)
    ] = -1e30  # An overload ends it at once.
    lasted_h = np.empty(-(-gain_wh.size // _CUT_EVERY_H))
    stored = np.ascontiguousarray(stored_wh).ravel()
    kernel.hours_until_short(
        gain_wh.ravel(), stored, float(plant.usable_wh), _CUT_EVERY_H, LONGEST_CUT_H, lasted_h
    )
    return lasted_h
