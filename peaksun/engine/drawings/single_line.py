"""How a design's single-line diagram is connected, for each coupling and kind of backup.

`single_line_nodes.py` says what is written at each device, and `schematic.py` draws the result.
"""

from peaksun.engine.design import Design, Load
from peaksun.engine.language import gettext as _
from peaksun.engine.sizing import Sizing

from . import single_line_nodes as nodes
from .schematic import DiagramColumn, DiagramRow, Node, draw
from .svg import Markup

_LEFT = 0
_MIDDLE = 1
"""In a system with a battery, the way from it through the inverter to the loads."""
_RIGHT = 2


def single_line(sizing: Sizing) -> Markup:
    """Draw the system, from its sources at the top to its loads at the foot."""
    return draw(_rows(sizing))


def _rows(sizing: Sizing) -> list[DiagramRow]:
    design = sizing.design
    if not design.has_battery:
        return _grid_tied(sizing)
    if not design.needs_battery_inverter:
        return [_dc_bus(sizing), *_dc_distribution(sizing)]
    return [
        _dc_bus(sizing),
        *_inverter_inputs(sizing),
        *_inverter_outputs(sizing),
        *_ac_distribution(sizing),
    ]


def _grid_tied(sizing: Sizing) -> list[DiagramRow]:
    sources = [
        _source(_LEFT, nodes.array_with_pv_inverter(sizing)),
        _source(_MIDDLE, nodes.grid(sizing)),
    ]
    loads = nodes.ac_loads(_("a.c. loads"), _loads(sizing.design, "ac"))
    return [DiagramRow(sources, _("Main switchboard")), DiagramRow([_end(_LEFT, [loads])])]


def _dc_bus(sizing: Sizing) -> DiagramRow:
    sources = []
    if sizing.design.has_controller:
        sources.append(_source(_LEFT, nodes.array_with_controller(sizing)))
    sources.append(_source(_MIDDLE, nodes.battery(sizing)))
    name = _("d.c. bus, {system_v} V").format(system_v=sizing.generation.system_v)
    return DiagramRow(sources, name)


def _dc_distribution(sizing: Sizing) -> list[DiagramRow]:
    """Return the loads of a system that has no inverter."""
    if not sizing.design.backup:
        return [DiagramRow(_dc_load_branch(sizing))]
    critical, others = _critical_and_others(_loads(sizing.design, "dc"))
    other_nodes = [nodes.dc_loads(_("Other d.c. loads"), others)]
    if others:
        other_nodes.insert(0, nodes.shedding_contactor(sizing))
    critical_nodes = [nodes.dc_loads(_("Critical d.c. loads"), critical)]
    return [
        DiagramRow([_through(_LEFT, nodes.fuse(sizing, "dc_loads"))], _("d.c. board")),
        DiagramRow([_end(_LEFT, other_nodes), _end(_MIDDLE, critical_nodes)]),
    ]


def _dc_load_branch(sizing: Sizing) -> list[DiagramColumn]:
    """Return one column for all the d.c. loads, or none if there are none."""
    loads = _loads(sizing.design, "dc")
    if not loads:
        return []
    return [_end(_LEFT, [*nodes.fuse(sizing, "dc_loads"), nodes.all_dc_loads(sizing, loads)])]


def _inverter_inputs(sizing: Sizing) -> list[DiagramRow]:
    """Return the rows from the d.c. bus down to the battery inverter or the hybrid inverter."""
    design = sizing.design
    dc_loads = _dc_load_branch(sizing)
    rows = []
    if dc_loads and not design.has_controller:
        # They get a row of their own, because an array needs the left column further down.
        rows.append(DiagramRow([*dc_loads, _wire(_MIDDLE)]))

    inputs = [_through(_MIDDLE, nodes.breaker(sizing, "inverter"))]
    if design.battery_coupling == "hybrid":
        inputs.append(_source(_LEFT, nodes.array(sizing)))
    elif design.has_controller:
        inputs += dc_loads
    if design.system != "off-grid":
        inputs.append(_source(_RIGHT, nodes.grid_input(sizing)))
    return [*rows, DiagramRow(inputs, nodes.battery_side_inverter(sizing))]


def _inverter_outputs(sizing: Sizing) -> list[DiagramRow]:
    """Return the rows from that inverter down to the board or the switch that feeds the loads."""
    design = sizing.design
    outputs = [_through(_MIDDLE, nodes.breaker(sizing, f"{design.battery_side_slot}_ac"))]
    is_ac_coupled = design.battery_coupling == "ac"
    if is_ac_coupled:
        outputs.append(_source(_LEFT, nodes.array_with_pv_inverter(sizing)))

    if design.backup != "generator-all":
        board = _("a.c. switchboard") if design.system == "off-grid" else _("Backed-up board")
        return [DiagramRow(outputs, board)]
    if is_ac_coupled:
        # The PV inverter must never meet the generator, so it joins above the transfer switch.
        return [
            DiagramRow(outputs, _("a.c. bus")),
            _transfer_to_generator(sizing, [_wire(_MIDDLE)]),
        ]
    return [_transfer_to_generator(sizing, outputs)]


def _ac_distribution(sizing: Sizing) -> list[DiagramRow]:
    """Return the a.c. loads, with the critical ones apart where the backup serves only them."""
    backup = sizing.design.backup
    loads = _loads(sizing.design, "ac")
    if backup not in ("generator-critical", "load-shedding"):
        return [DiagramRow([_end(_MIDDLE, [nodes.ac_loads(_("a.c. loads"), loads)])])]

    critical, others = _critical_and_others(loads)
    other_nodes = [nodes.ac_loads(_("Other a.c. loads"), others)]
    if backup == "load-shedding" and others:
        other_nodes.insert(0, nodes.shedding_contactor(sizing))
    other_column = _end(_LEFT, other_nodes)
    critical_column = _end(_MIDDLE, [nodes.ac_loads(_("Critical a.c. loads"), critical)])
    if backup == "load-shedding":
        return [DiagramRow([other_column, critical_column])]
    return [
        _transfer_to_generator(sizing, [other_column, _wire(_MIDDLE)]),
        DiagramRow([critical_column]),
    ]


def _transfer_to_generator(sizing: Sizing, columns: list[DiagramColumn]) -> DiagramRow:
    """Return a row of these columns and the generator, which ends in the transfer switch."""
    generator = _source(_RIGHT, nodes.generator(sizing))
    return DiagramRow([*columns, generator], nodes.transfer_switch(sizing))


def _loads(design: Design, supply: str) -> list[Load]:
    return [load for load in design.loads if load.supply == supply and load.count]


def _critical_and_others(loads: list[Load]) -> tuple[list[Load], list[Load]]:
    critical = [load for load in loads if load.critical]
    others = [load for load in loads if not load.critical]
    return critical, others


def _source(position: int, devices: list[Node]) -> DiagramColumn:
    return DiagramColumn(position, devices, from_above=False, to_below=True)


def _through(position: int, devices: list[Node]) -> DiagramColumn:
    return DiagramColumn(position, devices, from_above=True, to_below=True)


def _wire(position: int) -> DiagramColumn:
    return _through(position, [])


def _end(position: int, devices: list[Node]) -> DiagramColumn:
    return DiagramColumn(position, devices, from_above=True, to_below=False)
