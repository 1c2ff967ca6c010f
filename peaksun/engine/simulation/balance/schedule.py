"""When a battery on the grid works, and how much of it each task gets."""

import numpy as np

from peaksun.engine.design import Design
from peaksun.engine.design.tariff import Tariff
from peaksun.engine.money.tariffs import bands_of
from peaksun.engine.quantities.series import Floats

from .dispatch import Hours, Plant

_PEAK_MARGIN = 1.05


def scheduled(hours: Hours, design: Design, tariff: Tariff | None) -> Hours:
    """With each day's dearest and cheapest hours, where the battery shifts energy between them."""
    control, days = design.control, bands_of(tariff).reshape(-1, 24)
    shifts = (
        "peak-offset" in design.battery_functions
        if control.time_shift is None
        else control.time_shift
    )
    if not (shifts and days.any()):
        return hours
    dearest, cheapest = days.max(axis=1, keepdims=True), days.min(axis=1, keepdims=True)
    # In a day of the lowest price only, energy that was bought is worth no more than it cost.
    discharges = (days == dearest) & ((dearest > 0) | (not control.grid_charging))
    buys = (days == cheapest) & ~discharges & bool(control.grid_charging)
    return hours._replace(
        may_discharge=discharges.ravel().astype(float), may_charge=buys.ravel().astype(float)
    )


def with_levels(
    plants: list[Plant], array_day_w: Floats, hours: Hours, refills: bool
) -> list[Plant]:
    """Hold back what the worst day's peaks need, and leave room for the mean day's surplus.

    `array_day_w` is each design's mean day. The designs share one peak limit.
    """
    load_w = hours.load_w.reshape(-1, 24)
    peaks_wh = np.maximum(load_w - plants[0].peak_limit_w, 0).sum(axis=1).max() * _PEAK_MARGIN
    other_w = np.broadcast_to(hours.other_solar_w, load_w.size).reshape(-1, 24)
    surpluses_wh = np.maximum(array_day_w + (other_w - load_w).mean(axis=0), 0).sum(axis=1)
    levelled = []
    for plant, surplus_wh in zip(plants, surpluses_wh, strict=True):
        held_wh = min(plant.reserve_wh + peaks_wh / plant.inverter_efficiency, plant.usable_wh)
        fill_wh = max(held_wh, plant.usable_wh - surplus_wh * plant.battery_efficiency)
        levelled.append(
            plant._replace(held_wh=held_wh, refill_wh=held_wh * refills, fill_wh=fill_wh)
        )
    return levelled
