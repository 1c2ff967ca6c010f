"""The array's series and parallel arrangement, on its controllers or inverters."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from peaksun.engine.design import MAX_MODULES, Design
from peaksun.engine.equipment.ratings import Controller, Inverter
from peaksun.engine.guidelines.sources import GRID, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import one_of
from peaksun.engine.sizing.array.demands import ArrayNeed
from peaksun.engine.sizing.array.stringing import Room, StringLayout, Wanted, wire
from peaksun.engine.working import CalculationSheet, count_of, fill, round_down

from .limits import StringLimits

MAX_UNITS = 60
"""The most controllers or inverters that an array is split over automatically."""

LONGEST_STRING = 200


@dataclass(frozen=True)
class Arrangement:
    counts: tuple[int, ...]
    units: int
    wiring: StringLayout | None

    @property
    def modules(self) -> int:
        return sum(self.counts)

    @property
    def most_modules_on_a_unit(self) -> float:
        return self.wiring.most_modules_on_a_unit if self.wiring else self.modules / self.units


def max_modules_per_unit(design: Design, system_v: int) -> int | None:
    if design.battery_coupling == "dc-pwm":
        return None
    if design.has_controller:
        max_array_w = (design.controller or Controller()).max_array_w(system_v)
    else:
        max_array_w = (design.pv_inverter or Inverter()).max_array_w
    pmax_w = design.module and design.module.pmax_w
    return round_down(max_array_w / pmax_w) if max_array_w and pmax_w else None


def fewest_units(design: Design, limits: StringLimits, modules: int, system_v: int) -> int | None:
    """A lower bound on the controllers or inverters for this many modules; None when no number will
    do.
    """
    inputs = _inputs_per_unit(design)
    by_strings = (
        limits.max_parallel * limits.max_modules * inputs
        if limits.max_parallel and limits.max_modules
        else None
    )
    by_power = max_modules_per_unit(design, system_v)
    if 0 in (limits.max_parallel, limits.max_modules, by_power):
        return None
    if (limits.min_modules or 1) > min(
        limits.max_modules or LONGEST_STRING, by_power or LONGEST_STRING
    ):
        return None
    most = min(filter(None, (by_strings, by_power)), default=modules)
    return max(-(-modules // most), -(-len(design.arrays) // inputs))


def arrange(
    sheet: CalculationSheet, design: Design, limits: StringLimits, need: ArrayNeed, system_v: int
) -> Arrangement:
    least_counts = need.counts or ()
    wanted = [
        Wanted(count, array.modules is not None, array.series, need.is_ceiling)
        for array, count in zip(design.arrays, least_counts, strict=True)
    ]
    stated_units = getattr(getattr(design, design.pv_slot), "count", None)
    # Controllers are split as needed; an inverter is one unless the design says otherwise.
    units = stated_units or (None if design.has_controller else 1)
    room = Room(
        units or len(wanted),
        _inputs_per_unit(design),
        _lengths(limits),
        limits.max_parallel,
        max_modules_per_unit(design, system_v),
    )
    wiring = None
    if sum(least_counts) > MAX_MODULES:
        message = _(
            "The array would need {modules} modules; Peaksun designs up to {most}. Check the loads "
            "and the irradiation."
        ).format(modules=f"{sum(least_counts):,}", most=f"{MAX_MODULES:,}")
        sheet.report("array", "array-size", "error", message)
    elif (
        not room.lengths
        and not (limits.min_modules or limits.max_modules)
        and not all(w.series for w in wanted)
    ):
        lacking = _("the {device}'s voltage window or the module's voltage").format(
            device=limits.input.device_name
        )
        sheet.not_checked(design.pv_slot, "string-layout", _("the strings"), lacking)
    else:
        if units is None and (fewest := fewest_units(design, limits, sum(least_counts), system_v)):
            splits = (replace(room, units=count) for count in range(fewest, MAX_UNITS + 1))
            wiring = next(filter(None, (wire(wanted, split) for split in splits)), None)
        wiring = wiring or wire(wanted, room) or _wire_regardless(wanted, room, limits)
        if wiring is None:
            sheet.report(
                design.pv_slot, "string-layout", "error", _why_unwired(wanted, room, limits)
            )

    if wiring is None:
        return Arrangement(tuple(least_counts), room.units, None)
    _record_wiring(sheet, design, wiring, limits.input.device)
    return Arrangement(wiring.counts(len(wanted)), len(wiring.units), wiring)


def _inputs_per_unit(design: Design) -> int:
    if design.has_controller:
        return 1
    # An inverter that does not say is given the benefit of one input for each array.
    return (design.pv_inverter and design.pv_inverter.mppt_inputs) or len(design.arrays)


def _lengths(limits: StringLimits) -> Sequence[int]:
    """Long strings first, as they need less cable.

    With no known upper limit, short ones are the safe choice.
    """
    if limits.max_modules is not None:
        return range(min(limits.max_modules, LONGEST_STRING), (limits.min_modules or 1) - 1, -1)
    if limits.min_modules:
        return range(limits.min_modules, limits.min_modules + 1)
    return range(0)


def _wire_regardless(
    wanted: Sequence[Wanted], room: Room, limits: StringLimits
) -> StringLayout | None:
    """Give up one limit after another, so that the checks can name the rating that is exceeded."""
    shortest = limits.min_modules or 1
    if limits.max_modules is None:
        room = replace(room, lengths=range(shortest, LONGEST_STRING + 1))
    # A fixed count below the shortest string can only be one string.
    wanted = [
        (
            replace(each, series=each.modules)
            if (each.is_exact or each.is_ceiling) and each.modules < shortest and not each.series
            else each
        )
        for each in wanted
    ]
    any_power = replace(room, max_modules_per_unit=None)
    rooms = (room, any_power, replace(any_power, max_parallel=None))
    return next(filter(None, (wire(wanted, each) for each in rooms)), None)


def _why_unwired(wanted: Sequence[Wanted], room: Room, limits: StringLimits) -> str:
    device, shortest, longest = (
        limits.input.device_name,
        limits.min_modules or 1,
        limits.max_modules,
    )
    if longest == 0:
        return _(
            "One module alone is above the {device}'s highest voltage. Choose another module or "
            "{device}."
        ).format(device=device)
    if longest is not None and shortest > longest:
        return _(
            "No string length suits this {device}: it needs at least {modules} when hot and takes "
            "at most {longest} when cold. Choose another module or {device}."
        ).format(device=device, modules=count_of(shortest, "module"), longest=longest)
    inputs = room.units * room.inputs_per_unit
    if len(wanted) > inputs:
        return _(
            "{arrays} arrays need an input each, but there are only {inputs}. Add another {device}."
        ).format(arrays=len(wanted), inputs=inputs, device=device)
    for each in wanted:
        lengths = [each.series] if each.series else sorted(room.lengths)
        if each.is_exact and lengths and all(each.modules % length for length in lengths):
            below = max(each.modules // length * length for length in lengths)
            above = min(-(-each.modules // length) * length for length in lengths)
            span = (
                _("{shortest} to {longest}").format(shortest=lengths[0], longest=lengths[-1])
                if len(lengths) > 1
                else f"{lengths[0]}"
            )
            choices = one_of((str(below), str(above))) if below else f"{above}"
            return _(
                "{modules} cannot form equal strings of {span}. Use {choices} modules."
            ).format(modules=count_of(each.modules, "module"), span=span, choices=choices)
    return _("The strings do not fit the {inputs}. Add another {device}.").format(
        inputs=count_of(inputs, "input"), device=device
    )


def _record_wiring(
    sheet: CalculationSheet, design: Design, wiring: StringLayout, device: str
) -> None:
    is_pwm = design.battery_coupling == "dc-pwm"
    source = f"{STORAGE}, §19.1" if is_pwm else f"{GRID}, Maximum voltage window"
    sheet.record(
        "array.series",
        _("Modules in series"),
        wiring.longest,
        "",
        formula=(
            _("system voltage ÷ nominal module voltage")
            if is_pwm
            else _("a length within the string limits")
        ),
        values=wiring.describe(),
        source=source,
    )
    sheet.record(
        "array.strings",
        _("Strings"),
        wiring.strings,
        "",
        formula=_("modules ÷ modules in series; each input as strings × modules"),
        values=fill("{}", wiring.describe_units(device)),
        source=source,
    )
