"""The hourly energy balance, compiled. docs/simulation.md gives its rules in words.

Designs run side by side, each in a lane of one work array, with no branch that depends on the lane,
so that the compiler turns each hour into vector instructions. An hour is a row of short stages,
which the processor overlaps better than one long one. All of it is in one file because numba's
cache notices changes to this file only. An hour's watts are also its watt-hours.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Singles = NDArray[np.float32]
Doubles = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

LANES = 64

# Rows of the work array. First a design's ratings, in the order of `dispatch.Plant`.
(
    DC_CABLE, PV_DC_FROM, PV_DC_GAIN, PV_DC_LIMIT, PV_AC_LIMIT, PV_AC_EFFICIENCY, AC_CABLE, SHARED,
    INVERTER, INVERTER_EFFICIENCY, STANDBY, CHARGER, CHARGER_EFFICIENCY, MAINS_CHARGER, MAINS_EFFICIENCY,
    USABLE, CHARGE_LIMIT, DISCHARGE_LIMIT, BATTERY_EFFICIENCY, RESERVE, HELD, REFILL, FILL,
    GENERATOR, GENERATOR_LEAST, START, STOP, CRITICAL_ONLY, EXPORT_LIMIT, PEAK_LIMIT,
    RATINGS,
) = range(31)  # fmt: skip
# Then what is summed, in the order of `dispatch.Flows`.
(
    SOLAR_AC, SOLAR_DC, CURTAILED, LOST, CHARGED, DISCHARGED, UNMET, UNMET_CRITICAL, GENERATED, DUMPED, RUN_H,
    IMPORTED, EXPORTED, DAYS_SHORT, CRITICAL_DAYS_SHORT, PEAK_IMPORT, STORED,
) = range(RATINGS, RATINGS + 17)  # fmt: skip
FLOWS = STORED + 1 - RATINGS
# Then the state, values that would cost a division each hour, and what one stage of an hour hands
# to the next.
(
    ENERGY, IS_RUNNING, WAS_SHORT, WAS_CRITICAL, PEAK_THIS_MONTH,
    PER_INVERTER, PER_CHARGER, PER_MAINS, PER_BATTERY, PV_FULL_LOAD, PV_SQUARED, PV_LINEAR, PV_IDLE,
    ARRAY, SUN_AC, SUN_DC, FIRST_NEED, SECOND_NEED, SECOND_OFF, INVERTER_FREE, SUN_CHARGE, GENERATOR_CHARGE,
    GENERATOR_DIRECT, SURPLUS, SPARE, SPARE_AC,
    ROWS,
) = range(STORED + 1, STORED + 28)  # fmt: skip

# Columns of the hours, in the order of `dispatch.Hours`.
(
    FIRST_AC, FIRST_DC, SECOND_AC, SECOND_DC, CRITICAL_AC_SHARE, CRITICAL_DC_SHARE,
    OTHER_SOLAR, MAY_DISCHARGE, MAY_CHARGE,
) = range(9)  # fmt: skip

ZERO, ONE = np.float32(0), np.float32(1)
_MONTH_ENDS = np.isin(
    np.arange(365), np.cumsum([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) - 1
)


def new_work(ratings: Singles, modules: Singles) -> Singles:
    """Both are by lane.

    The modules' rows come last. Rows start on a cache line, as vector loads prefer.
    """
    size = (ROWS + modules.shape[1]) * LANES
    room = np.zeros(size + 16, np.float32)
    work = room[-room.ctypes.data % 64 // 4 :][:size]
    rows = work.reshape(-1, LANES)
    rows[:RATINGS], rows[ROWS:] = ratings.T, modules.T
    return work


def _compiled(**options: Any) -> Callable[[Function], Function]:
    # Not "reassoc": a need that is met must leave exactly nothing unmet.
    fastmath = {"nnan", "ninf", "nsz", "contract"}
    return cast(
        Callable[[Function], Function],
        numba.njit(fastmath=fastmath, error_model="numpy", nogil=True, **options),
    )


_inlined = _compiled(forceinline=True)


@_inlined
def _get(work: Singles, row: int, lane: int) -> Any:
    return work[row * LANES + lane]


@_inlined
def _put(work: Singles, row: int, lane: int, value: Any) -> None:
    work[row * LANES + lane] = value


@_inlined
def _add(work: Singles, row: int, lane: int, value: Any) -> None:
    work[row * LANES + lane] += value


@_inlined
def _offer_dc(w: Singles, i: int, array: Any) -> None:
    above = max(array * _get(w, DC_CABLE, i) - _get(w, PV_DC_FROM, i), ZERO)
    dc = min(above * _get(w, PV_DC_GAIN, i), _get(w, PV_DC_LIMIT, i))
    _put(w, SUN_DC, i, dc)
    _add(w, SOLAR_DC, i, dc)


@_inlined
def _convert_sun(
    w: Singles, module_w: Singles, now: int, has_pv_inverter: bool, was_day: bool
) -> bool:
    """What the arrays offer on the a.c. side and on the battery's.

    Returns whether there is any sun.
    """
    planes, first, is_day = module_w.shape[1], module_w[now, 0], False
    for plane in range(planes):
        is_day |= module_w[now, plane] > ZERO
    if not is_day:
        for i in range(LANES if was_day else 0):
            _put(w, SUN_AC, i, ZERO)
            _put(w, SUN_DC, i, ZERO)
        return False
    if planes == 1 and not has_pv_inverter:
        for i in range(LANES):
            _offer_dc(w, i, _get(w, ROWS, i) * first)
        return True
    for i in range(LANES):
        _put(w, ARRAY, i, _get(w, ROWS, i) * first)
    for plane in range(1, planes):
        watts = module_w[now, plane]
        for i in range(LANES):
            _add(w, ARRAY, i, _get(w, ROWS + plane, i) * watts)
    for i in range(LANES):
        _offer_dc(w, i, _get(w, ARRAY, i))
    if has_pv_inverter:
        for i in range(LANES):
            taken = min(_get(w, ARRAY, i) * _get(w, DC_CABLE, i), _get(w, PV_FULL_LOAD, i))
            ac = max(
                taken * (_get(w, PV_LINEAR, i) - taken * _get(w, PV_SQUARED, i))
                - _get(w, PV_IDLE, i),
                ZERO,
            )
            _put(w, SUN_AC, i, ac)
            _add(w, SOLAR_AC, i, ac)
    return True


@_inlined
def _switch_generator(w: Singles, ac_load: Any, dc_load: Any) -> bool:
    """On from the start of an hour that would end too low or overload something, until the battery
    is charged.
    """
    any_runs = False
    for i in range(LANES):
        energy, ac_need = _get(w, ENERGY, i), ac_load - _get(w, SUN_AC, i)
        sun_charge = min(max(-ac_need, ZERO) * _get(w, CHARGER_EFFICIENCY, i), _get(w, CHARGER, i))
        dc_need = dc_load + _get(w, STANDBY, i) - _get(w, SUN_DC, i) - sun_charge
        drawn = max(ac_need, ZERO) * _get(w, PER_INVERTER, i) + dc_need
        most = min(max(energy - _get(w, START, i), ZERO), _get(w, DISCHARGE_LIMIT, i))
        inverter = _get(w, INVERTER, i) - _get(w, SHARED, i) * min(ac_load, _get(w, SUN_AC, i))
        starts = (drawn > most) | (ac_need > max(inverter, ZERO))
        goes_on = (_get(w, IS_RUNNING, i) > ZERO) & (energy < _get(w, STOP, i))
        runs = (starts | goes_on) & (_get(w, GENERATOR, i) > ZERO)
        _put(w, IS_RUNNING, i, ONE if runs else ZERO)
        any_runs |= runs
    return any_runs


@_inlined
def _serve_from_sun(w: Singles, first_ac: Any, second_ac: Any) -> None:
    """The a.c. side's sun serves the a.c. loads that are switched on, and offers the rest to the
    charger.
    """
    for i in range(LANES):
        is_off = (_get(w, ENERGY, i) < _get(w, RESERVE, i)) | (
            _get(w, IS_RUNNING, i) * _get(w, CRITICAL_ONLY, i) > 0
        )
        sun, wanted = _get(w, SUN_AC, i), ZERO if is_off else second_ac
        from_sun = min(first_ac + wanted, sun)
        _put(w, FIRST_NEED, i, max(first_ac - sun, ZERO))
        _put(w, SECOND_NEED, i, max(wanted - max(sun - first_ac, ZERO), ZERO))
        _put(w, SECOND_OFF, i, second_ac - wanted)
        _put(w, INVERTER_FREE, i, max(_get(w, INVERTER, i) - _get(w, SHARED, i) * from_sun, ZERO))
        _put(
            w,
            SUN_CHARGE,
            i,
            min((sun - from_sun) * _get(w, CHARGER_EFFICIENCY, i), _get(w, CHARGER, i)),
        )
        _add(w, CURTAILED, i, sun - from_sun)  # Until the charger takes its part.


@_inlined
def _serve_from_generator(w: Singles) -> None:
    for i in range(LANES):
        generator = _get(w, IS_RUNNING, i) * _get(w, GENERATOR, i)
        first = min(_get(w, FIRST_NEED, i), generator)
        second = min(_get(w, SECOND_NEED, i), generator - first)
        to_charger = (generator - first - second) * _get(w, MAINS_EFFICIENCY, i)
        _add(w, FIRST_NEED, i, -first)
        _add(w, SECOND_NEED, i, -second)
        _put(w, GENERATOR_DIRECT, i, first + second)
        _put(w, GENERATOR_CHARGE, i, min(to_charger, _get(w, MAINS_CHARGER, i)))


@_inlined
def _serve_first(
    w: Singles, i: int, fresh: Any, ac_need: Any, inverter: Any, loads: tuple[Any, ...]
) -> tuple[Any, Any]:
    """From the battery's side.

    Returns what reaches that side less what is drawn from it, and the a.c. given.
    """
    dc_load, critical_ac_share, critical_dc_share = loads
    pool = fresh + min(_get(w, ENERGY, i), _get(w, DISCHARGE_LIMIT, i))
    standby = min(_get(w, STANDBY, i), pool)
    dc = min(dc_load, pool - standby)
    ac = min(min(ac_need, inverter), (pool - standby - dc) * _get(w, INVERTER_EFFICIENCY, i))
    drawn = ac * _get(w, PER_INVERTER, i)
    _add(w, LOST, i, standby + drawn - ac)
    _add(w, UNMET, i, (ac_need - ac) + (dc_load - dc))
    _add(
        w,
        UNMET_CRITICAL,
        i,
        (ac_need - ac) * critical_ac_share + (dc_load - dc) * critical_dc_share,
    )
    return fresh - standby - dc - drawn, ac


@_inlined
def _serve_second(w: Singles, dc_load: Any) -> None:
    """With what the first loads leave, and nothing of the reserve."""
    for i in range(LANES):
        above, ac_need = _get(w, ENERGY, i) - _get(w, RESERVE, i), _get(w, SECOND_NEED, i)
        pool = (
            max(_get(w, SURPLUS, i) + min(above, _get(w, DISCHARGE_LIMIT, i)), ZERO)
            if above >= ZERO
            else ZERO
        )
        dc = min(dc_load, pool)
        ac = min(
            min(ac_need, _get(w, INVERTER_FREE, i)), (pool - dc) * _get(w, INVERTER_EFFICIENCY, i)
        )
        drawn = ac * _get(w, PER_INVERTER, i)
        _add(w, SURPLUS, i, -dc - drawn)
        _add(w, LOST, i, drawn - ac)
        _add(w, UNMET, i, _get(w, SECOND_OFF, i) + (ac_need - ac) + (dc_load - dc))


@_inlined
def _store(w: Singles, i: int, surplus: Any) -> Any:
    """Returns what the battery does not take."""
    energy = _get(w, ENERGY, i)
    discharged, spare = min(max(-surplus, ZERO), energy), max(surplus, ZERO)
    taken = min(
        spare,
        min(_get(w, CHARGE_LIMIT, i), (_get(w, USABLE, i) - energy) * _get(w, PER_BATTERY, i)),
    )
    charged = taken * _get(w, BATTERY_EFFICIENCY, i)
    _put(w, ENERGY, i, min(energy - discharged + charged, _get(w, USABLE, i)))
    _add(w, LOST, i, taken - charged)
    _add(w, CHARGED, i, charged)
    _add(w, DISCHARGED, i, discharged)
    return spare - taken


@_inlined
def _throttle_generator(w: Singles) -> None:
    """What nothing took saves fuel before it turns the sun away."""
    for i in range(LANES):
        unburnt, running = (
            min(_get(w, SPARE, i), _get(w, GENERATOR_CHARGE, i)),
            _get(w, IS_RUNNING, i),
        )
        charge = _get(w, GENERATOR_CHARGE, i) - unburnt
        drawn = charge * _get(w, PER_MAINS, i)
        output = _get(w, GENERATOR_DIRECT, i) + drawn
        generated = max(output, running * _get(w, GENERATOR_LEAST, i))
        _add(w, SPARE, i, -unburnt)
        _add(w, LOST, i, drawn - charge)
        _add(w, GENERATED, i, generated)
        _add(w, DUMPED, i, generated - output)
        _add(w, RUN_H, i, running)


@_inlined
def _curtail(w: Singles) -> None:
    for i in range(LANES):
        unconverted = min(_get(w, SPARE, i), _get(w, SUN_CHARGE, i))
        charge = _get(w, SUN_CHARGE, i) - unconverted
        drawn = charge * _get(w, PER_CHARGER, i)
        _add(w, LOST, i, drawn - charge)
        _put(
            w,
            CURTAILED,
            i,
            max(_get(w, CURTAILED, i) + _get(w, SPARE, i) - unconverted - drawn, ZERO),
        )


@_inlined
def _off_grid(w: Singles, hours: Singles, at: int, has_generator: bool, has_ac_sun: bool) -> None:
    first_ac, first_dc = hours[at, FIRST_AC], hours[at, FIRST_DC]
    second_ac, second_dc = hours[at, SECOND_AC], hours[at, SECOND_DC]
    loads, has_second = (
        (first_dc, hours[at, CRITICAL_AC_SHARE], hours[at, CRITICAL_DC_SHARE]),
        second_ac + second_dc > 0,
    )
    any_runs = has_generator and _switch_generator(w, first_ac + second_ac, first_dc + second_dc)
    if not (any_runs or has_ac_sun or has_second):  # Most hours, and twice as quick.
        for i in range(LANES):
            surplus, _ = _serve_first(
                w, i, _get(w, SUN_DC, i), first_ac, _get(w, INVERTER, i), loads
            )
            _add(w, CURTAILED, i, _store(w, i, surplus))
        return

    _serve_from_sun(w, first_ac, second_ac)
    if any_runs:
        _serve_from_generator(w)
    for i in range(LANES):
        fresh = (
            _get(w, SUN_DC, i)
            + _get(w, SUN_CHARGE, i)
            + (_get(w, GENERATOR_CHARGE, i) if any_runs else ZERO)
        )
        surplus, given = _serve_first(
            w, i, fresh, _get(w, FIRST_NEED, i), _get(w, INVERTER_FREE, i), loads
        )
        _put(w, SURPLUS, i, surplus)
        _add(w, INVERTER_FREE, i, -given)
    if has_second:
        _serve_second(w, second_dc)
    for i in range(LANES):
        _put(w, SPARE, i, _store(w, i, _get(w, SURPLUS, i)))
    if any_runs:
        _throttle_generator(w)
    _curtail(w)


@_inlined
def _use_on_site(w: Singles, ac_load: Any, dc_load: Any, other_solar: Any) -> None:
    """On the grid the sun serves the loads.

    The charger carries whatever it leaves on the battery's side.
    """
    for i in range(LANES):
        sun_ac, dc_need = (
            _get(w, SUN_AC, i) + other_solar,
            dc_load + _get(w, STANDBY, i) - _get(w, SUN_DC, i),
        )
        spare_dc, rectified = max(-dc_need, ZERO), max(dc_need, ZERO)
        for_charger = rectified * _get(w, PER_CHARGER, i)
        from_sun = min(ac_load + for_charger, sun_ac)
        need = ac_load + for_charger - from_sun
        inverter = max(_get(w, INVERTER, i) - _get(w, SHARED, i) * from_sun, ZERO)
        through = min(min(need, inverter), spare_dc * _get(w, INVERTER_EFFICIENCY, i))
        drawn = through * _get(w, PER_INVERTER, i)
        _put(w, FIRST_NEED, i, need - through)
        _put(w, INVERTER_FREE, i, inverter - through)
        _put(w, SPARE_AC, i, sun_ac - from_sun)
        _put(w, SPARE, i, max(spare_dc - drawn, ZERO))
        _add(w, SOLAR_AC, i, other_solar)
        _add(w, LOST, i, _get(w, STANDBY, i) + (for_charger - rectified) + (drawn - through))


@_inlined
def _trade_with_battery(w: Singles, may_discharge: Any, may_charge: Any) -> None:
    for i in range(LANES):
        energy, need, peak_limit = (
            _get(w, ENERGY, i),
            _get(w, FIRST_NEED, i),
            _get(w, PEAK_LIMIT, i),
        )
        to_dc, per_charger = _get(w, CHARGER_EFFICIENCY, i), _get(w, PER_CHARGER, i)
        in_store = min(max(energy - _get(w, RESERVE, i), ZERO), _get(w, DISCHARGE_LIMIT, i))
        to_spare = max(energy - _get(w, HELD, i), ZERO) * _get(w, INVERTER_EFFICIENCY, i)
        wanted = max(min(need * may_discharge, to_spare), need - peak_limit)
        given = min(
            min(wanted, _get(w, INVERTER_FREE, i)), in_store * _get(w, INVERTER_EFFICIENCY, i)
        )
        discharged = min(given * _get(w, PER_INVERTER, i), in_store)

        room = min(
            _get(w, CHARGE_LIMIT, i), (_get(w, USABLE, i) - energy) * _get(w, PER_BATTERY, i)
        )
        dc_charge = min(_get(w, SPARE, i), room)
        ac_room = min(room - dc_charge, _get(w, CHARGER, i))
        sun_charge = min(_get(w, SPARE_AC, i) * to_dc, ac_room)
        ceiling = _get(w, FILL, i) if may_charge > ZERO else _get(w, REFILL, i)
        to_buy = min(
            (ceiling - energy) * _get(w, PER_BATTERY, i) - dc_charge - sun_charge,
            _get(w, MAINS_CHARGER, i),
        )
        grid_charge = min(
            min(ac_room - sun_charge, to_buy), (peak_limit - need) * _get(w, MAINS_EFFICIENCY, i)
        )
        grid_charge = ZERO if wanted > ZERO else max(grid_charge, ZERO)
        bought = grid_charge * _get(w, PER_MAINS, i)
        taken = dc_charge + sun_charge + grid_charge
        charged = taken * _get(w, BATTERY_EFFICIENCY, i)
        imported = need - given + bought

        _put(w, ENERGY, i, min(energy - discharged + charged, _get(w, USABLE, i)))
        _put(w, SPARE_AC, i, max(_get(w, SPARE_AC, i) - sun_charge * per_charger, ZERO))
        _put(w, PEAK_THIS_MONTH, i, max(_get(w, PEAK_THIS_MONTH, i), imported))
        _add(w, SPARE, i, -dc_charge)
        _add(w, INVERTER_FREE, i, -given)
        _add(
            w,
            LOST,
            i,
            discharged
            - given
            + sun_charge * (per_charger - ONE)
            + bought
            - grid_charge
            + taken
            - charged,
        )
        _add(w, CHARGED, i, charged)
        _add(w, DISCHARGED, i, discharged)
        _add(w, IMPORTED, i, imported)


@_inlined
def _export(w: Singles) -> None:
    for i in range(LANES):
        spare_ac, spare_dc, limit = (
            _get(w, SPARE_AC, i),
            _get(w, SPARE, i),
            _get(w, EXPORT_LIMIT, i),
        )
        ac = min(spare_ac, limit)
        inverter = max(_get(w, INVERTER_FREE, i) - _get(w, SHARED, i) * ac, ZERO)
        through = min(min(spare_dc * _get(w, INVERTER_EFFICIENCY, i), limit - ac), inverter)
        drawn = through * _get(w, PER_INVERTER, i)
        _add(w, EXPORTED, i, ac + through)
        _add(w, LOST, i, drawn - through)
        _add(w, CURTAILED, i, spare_ac - ac + max(spare_dc - drawn, ZERO))


@_inlined
def _on_grid(w: Singles, hours: Singles, at: int) -> None:
    ac_load, dc_load = (
        hours[at, FIRST_AC] + hours[at, SECOND_AC],
        hours[at, FIRST_DC] + hours[at, SECOND_DC],
    )
    _use_on_site(w, ac_load, dc_load, hours[at, OTHER_SOLAR])
    _trade_with_battery(w, hours[at, MAY_DISCHARGE], hours[at, MAY_CHARGE])
    _export(w)


@_inlined
def _prepare(work: Singles) -> None:
    """The PV inverter's part load is PVWatts' curve (Dobos, 2014), multiplied out into a
    polynomial.
    """
    for i in range(LANES):
        _put(work, ENERGY, i, _get(work, USABLE, i))
        _put(work, PER_INVERTER, i, ONE / _get(work, INVERTER_EFFICIENCY, i))
        _put(work, PER_CHARGER, i, ONE / _get(work, CHARGER_EFFICIENCY, i))
        _put(work, PER_MAINS, i, ONE / _get(work, MAINS_EFFICIENCY, i))
        _put(work, PER_BATTERY, i, ONE / _get(work, BATTERY_EFFICIENCY, i))
        full_load = _get(work, PV_AC_LIMIT, i) / _get(work, PV_AC_EFFICIENCY, i)
        scale = _get(work, PV_AC_EFFICIENCY, i) / 0.9637 * _get(work, AC_CABLE, i)
        _put(work, PV_FULL_LOAD, i, full_load)
        _put(work, PV_SQUARED, i, scale * 0.0162 / max(full_load, ONE))
        _put(work, PV_LINEAR, i, scale * 0.9858)
        _put(work, PV_IDLE, i, scale * 0.0059 * full_load)


@_inlined
def _flush(
    work: Singles, sums: Doubles, period: int, rows: tuple[int, int], is_counted: bool
) -> None:
    for row in range(rows[0], rows[1]):
        if is_counted:
            for i in range(sums.shape[2]):
                sums[period, row - RATINGS, i] += _get(work, ENERGY if row == STORED else row, i)
        for i in range(LANES):
            _put(work, row, i, ZERO)


@_inlined
def _note_shortage(work: Singles) -> None:
    for i in range(LANES):
        _put(work, WAS_SHORT, i, ONE if _get(work, UNMET, i) > ZERO else _get(work, WAS_SHORT, i))
        _put(
            work,
            WAS_CRITICAL,
            i,
            ONE if _get(work, UNMET_CRITICAL, i) > ZERO else _get(work, WAS_CRITICAL, i),
        )


@_inlined
def _end_day(work: Singles, ends_month: bool) -> None:
    for i in range(LANES):
        _add(work, DAYS_SHORT, i, _get(work, WAS_SHORT, i))
        _add(work, CRITICAL_DAYS_SHORT, i, _get(work, WAS_CRITICAL, i))
        _put(work, WAS_SHORT, i, ZERO)
        _put(work, WAS_CRITICAL, i, ZERO)
        if ends_month:
            _add(work, PEAK_IMPORT, i, _get(work, PEAK_THIS_MONTH, i))
            _put(work, PEAK_THIS_MONTH, i, ZERO)


@_compiled(cache=True)
def run(
    work: Singles,
    module_w: Singles,
    hours: Singles,
    periods: NDArray[np.int32],
    on_grid: bool,
    lead_in_h: int,
    sums: Doubles,
) -> None:
    """Add each hour's flows to `sums[period of that hour, flow, design]`, for up to LANES designs.

    `module_w` is by hour, then array. `hours` repeats until it ends.
    The last `lead_in_h` hours are run first, uncounted, to set the battery.
    """
    length = len(module_w)
    has_generator = bool(work[GENERATOR * LANES : (GENERATOR + 1) * LANES].any())
    has_pv_inverter = bool(work[PV_AC_LIMIT * LANES : (PV_AC_LIMIT + 1) * LANES].any())
    _prepare(work)
    at, is_day = (length - lead_in_h) % len(hours), False
    for step in range(-lead_in_h, length):
        now = step + length if step < 0 else step
        is_day = _convert_sun(work, module_w, now, has_pv_inverter, is_day)
        if on_grid:
            _on_grid(work, hours, at)
        else:
            _off_grid(work, hours, at, has_generator, is_day and has_pv_inverter)

        # Weekly at least, since single precision would drift in a longer sum.
        ends_day, ends_sum = (
            at % 24 == 23,
            now == length - 1 or at % 168 == 167 or periods[now + 1] != periods[now],
        )
        if ends_day or ends_sum:
            _note_shortage(work)
            if ends_day:
                _end_day(work, now == length - 1 or _MONTH_ENDS[at // 24])
            _flush(
                work,
                sums,
                periods[now],
                (RATINGS, STORED + 1) if ends_sum else (UNMET, UNMET_CRITICAL + 1),
                step >= 0,
            )
        at = at + 1 if at + 1 < len(hours) else 0


@_compiled(cache=True)
def hours_until_short(
    gain_wh: Doubles,
    stored_wh: Doubles,
    usable_wh: float,
    every_h: int,
    most_h: int,
    lasted_h: Doubles,
) -> None:
    """For a power cut that begins as every `every_h`th hour ends: how long the battery lasts, given
    its gains.
    """
    for index in range(len(lasted_h)):
        energy, lasted_h[index] = stored_wh[index * every_h], most_h
        for hour in range(most_h):
            gain = gain_wh[(index * every_h + 1 + hour) % len(gain_wh)]
            if energy + gain < 0:
                lasted_h[index] = hour + energy / -gain
                break
            energy = min(energy + gain, usable_wh)
