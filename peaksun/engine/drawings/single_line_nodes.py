"""What the single-line diagram writes at each device. A list runs in the order of the wire."""

from peaksun.engine.design import Load, Slot
from peaksun.engine.design.labels import array_size, compass, energy, power
from peaksun.engine.equipment.supply import THREE_PHASES
from peaksun.engine.language import gettext as _
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.loads.assessment import peak_va
from peaksun.engine.sizing.parts import inverter_rating, name_of, role_of
from peaksun.engine.working import show

from .schematic import Node

_MOST_ARRAYS_NAMED = 4


def array(sizing: Sizing) -> list[Node]:
    """Return the array, any string fuses, the cable and the isolator."""
    title = _("Existing array") if sizing.design.retrofit else _("PV array")
    devices = [Node("box", title, _array_details(sizing))]

    run = sizing.protection.runs.get("string")
    if run and run.device:
        fuses = _("String fuses, {rating_a} A").format(rating_a=show(run.device.rating_a))
        devices.append(Node("fuse", fuses))
    devices += _cable(sizing, "string")

    isolator = sizing.protection.switches.get("isolator")
    if isolator:
        name = _("Array isolator, {rating_a} A").format(rating_a=show(isolator.rating_a))
    else:
        name = _("Array isolator")
    return [*devices, Node("isolator", name)]


def array_with_controller(sizing: Sizing) -> list[Node]:
    """Return everything from the array to the d.c. bus."""
    return [*array(sizing), _equipment(sizing, "controller"), *breaker(sizing, "controller")]


def array_with_pv_inverter(sizing: Sizing) -> list[Node]:
    """Return everything from the array to the a.c. board."""
    return [*array(sizing), _equipment(sizing, "pv_inverter"), *breaker(sizing, "pv_inverter_ac")]


def battery(sizing: Sizing) -> list[Node]:
    """Return the battery bank, its fuse and its cable."""
    bank = sizing.bank
    notes = []
    if bank:
        note = _("{strings} × {series} in series, {energy}").format(
            strings=bank.strings, series=bank.series, energy=energy(bank.rated_wh)
        )
        notes.append(note)
    return [_equipment(sizing, "battery", *notes), *fuse(sizing, "battery")]


def battery_side_inverter(sizing: Sizing) -> Node:
    """Return the inverter that the battery feeds: a battery inverter or a hybrid one."""
    charge = sizing.sheet.figures.get("generator.charge_a")
    notes = []
    if charge:
        notes.append(_("Charges from the generator at {current}").format(current=charge.text))
    elif sizing.design.system != "off-grid":
        notes.append(_("Disconnects from the grid in a cut"))
    return _equipment(sizing, sizing.design.battery_side_slot, *notes)


def generator(sizing: Sizing) -> list[Node]:
    """Return the generator, its breaker and its cable."""
    return [_equipment(sizing, "generator"), *breaker(sizing, "generator_ac")]


def grid(sizing: Sizing) -> list[Node]:
    """Return the grid with the ratings that the design states, the meter and the main switch."""
    supply = sizing.design.supply
    ratings = []
    if supply.voltage_v:
        ratings.append(f"{supply.voltage_v} V")
    if supply.frequency_hz:
        ratings.append(f"{supply.frequency_hz} Hz")
    if supply.phases:
        ratings.append(_("three-phase") if supply.phases == THREE_PHASES else _("single-phase"))
    meter = _("Meter, zero export") if sizing.design.stores_surplus else _("Meter")
    return [
        Node("box", _("Grid"), (", ".join(ratings),)),
        Node("meter", meter),
        Node("breaker", _("Main switch")),
    ]


def grid_input(sizing: Sizing) -> list[Node]:
    """Return everything from the grid to the a.c. input of an inverter with a battery."""
    return [
        *grid(sizing),
        Node("box", _("Main switchboard"), (_("With the other loads"),)),
        Node("breaker", _("a.c. input breaker")),
    ]


def ac_loads(title: str, loads: list[Load]) -> Node:
    """Return one box for these loads, with their peak demand in VA."""
    return Node("box", title, _peak_demand(loads, "VA"))


def dc_loads(title: str, loads: list[Load]) -> Node:
    """Return one box for these loads, with their peak demand in W."""
    return Node("box", title, _peak_demand(loads, "W"))


def all_dc_loads(sizing: Sizing, loads: list[Load]) -> Node:
    """Return one box for critical and other d.c. loads together, which notes any that are shed."""
    details = _peak_demand(loads, "W")
    if sizing.design.backup == "load-shedding" and not all(load.critical for load in loads):
        note = _("Those not critical are behind a contactor")
        details += (_with_switch_rating(note, sizing, "contactor"),)
    return Node("box", _("d.c. loads"), details)


def transfer_switch(sizing: Sizing) -> Node:
    """Return the switch that changes the loads over to the generator."""
    title = _with_switch_rating(_("Transfer switch"), sizing, "transfer-switch")
    return Node("box", title, (_("Automatic; never joins its sources"),))


def shedding_contactor(sizing: Sizing) -> Node:
    """Return the contactor that drops the other loads, with the charge at which it opens."""
    threshold = sizing.sheet.figures["shedding.threshold_pct"]
    detail = _("Sheds other loads at {charge}").format(charge=threshold.text)
    return Node("contactor", _with_switch_rating(_("Contactor"), sizing, "contactor"), (detail,))


def fuse(sizing: Sizing, circuit: str) -> list[Node]:
    """Return a circuit's fuse, and its cable if that is sized."""
    title = _with_device_rating(_("Fuse"), sizing, circuit)
    return [Node("fuse", title), *_cable(sizing, circuit)]


def breaker(sizing: Sizing, circuit: str) -> list[Node]:
    """Return a circuit's breaker, and its cable if that is sized."""
    title = _with_device_rating(_("Breaker"), sizing, circuit)
    return [Node("breaker", title), *_cable(sizing, circuit)]


def _equipment(sizing: Sizing, slot: Slot, *notes: str) -> Node:
    design = sizing.design
    role = role_of(design, slot)
    count = sizing.quantity(slot)
    if not count:
        return Node("box", role, (_("Not chosen"),))
    name = f"{count} × {name_of(getattr(design, slot))}"
    on_charger_feed = design.has_generator and slot in ("generator", design.battery_side_slot)
    return Node("box", role, (name, *_ratings(sizing, slot), *notes), on_charger_feed)


def _ratings(sizing: Sizing, slot: Slot) -> list[str]:
    item = getattr(sizing.design, slot)
    if slot == "controller":
        if not item.max_pv_v:
            return [f"{show(item.rated_a)} A"]
        rating = _("{rated_a} A, PV to {max_pv_v} V")
        return [rating.format(rated_a=show(item.rated_a), max_pv_v=show(item.max_pv_v))]
    if slot in ("pv_inverter", "battery_inverter"):
        is_three_phase = item.phases == THREE_PHASES
        total = _("{rating} in all, three-phase") if is_three_phase else _("{rating} in all")
        return [total.format(rating=inverter_rating(item, sizing.quantity(slot)))]
    return []


def _array_details(sizing: Sizing) -> tuple[str, ...]:
    generation = sizing.generation
    arrangement = generation.arrangement
    module = sizing.design.module
    if not (module and arrangement and generation.array_wp):
        return ()
    details = [f"{arrangement.modules} × {name_of(module)}"]

    size = array_size(generation.array_wp)
    strings = arrangement.wiring
    details.append(f"{size}, {strings.describe()}" if strings else size)
    cold_voc_v = generation.limits.module.cold_voc_v
    if strings and cold_voc_v:
        highest_v = strings.longest * cold_voc_v
        details.append(_("Up to {volts} V open-circuit").format(volts=f"{highest_v:.0f}"))

    if 1 < len(arrangement.counts) <= _MOST_ARRAYS_NAMED:
        planes = zip(arrangement.counts, sizing.basis.sun.planes, strict=True)
        shares = ", ".join(f"{count} {compass(plane.azimuth)}" for count, plane in planes)
        details.append(_("Own inputs: {shares}").format(shares=shares))
    return tuple(details)


def _peak_demand(loads: list[Load], unit: str) -> tuple[str, ...]:
    if not loads:
        return ()
    return (_("Up to {power}").format(power=power(peak_va(loads), unit)),)


def _with_switch_rating(title: str, sizing: Sizing, kind: str) -> str:
    switch = sizing.protection.switches.get(kind)
    return f"{title}, {show(switch.rating_a)} A" if switch else title


def _with_device_rating(title: str, sizing: Sizing, circuit: str) -> str:
    run = sizing.protection.runs.get(circuit)
    if not (run and run.device):
        return title
    rating = f"{show(run.device.rating_a)} A"
    if run.circuit.count == 1:
        return f"{title}, {rating}"
    return f"{title}, {run.circuit.count} × {rating}"


def _cable(sizing: Sizing, circuit: str) -> list[Node]:
    run = sizing.protection.runs.get(circuit)
    if not (run and run.conductor):
        return []
    title = _("{size}, {drop_pct}% drop").format(
        size=run.conductor.size, drop_pct=f"{run.conductor.drop_pct:.1f}"
    )
    return [Node("cable", title)]
