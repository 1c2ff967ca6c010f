"""A sizing or a simulation as text for the terminal."""

from collections.abc import Iterable, Iterator

from peaksun.engine.language import gettext as _
from peaksun.engine.simulation import Simulation
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.parts import parts_of
from peaksun.engine.working import Check, Figure


def sizing_text(sizing: Sizing, title: str, *, with_working: bool = False) -> str:
    sheet, lines = sizing.sheet, [_heading(sizing, title)]
    width = max(len(figure.label) for figure in sheet.figures.values())
    for heading, figures in sheet.groups():
        lines += ["", heading, *_figure_lines(figures, width, with_working)]
    return "\n".join(
        [*lines, "", _("Checks"), *check_lines(sheet.at_level("error", "warning", "note", "ok"))]
    )


def simulation_text(simulation: Simulation, title: str, *, with_working: bool = False) -> str:
    sizing, figures = simulation.sizing, simulation.telling_figures
    lines = [
        _heading(sizing, title),
        *(f"  {part.quantity} × {part.name}" for part in parts_of(sizing)),
    ]
    if sizing.design.has_battery and not sizing.bank:
        lines.append(
            "  " + _("No battery is given, so the bank is just as large as the guideline asks.")
        )
    lines += ["", *simulation.sentences, ""]
    lines += _figure_lines(figures, max(len(figure.label) for figure in figures), with_working)
    problems = check_lines(sizing.sheet.at_level("error", "warning"))
    return "\n".join(
        [*lines, "", *simulation.sources, *(["", _("Checks"), *problems] if problems else [])]
    )


def _heading(sizing: Sizing, title: str) -> str:
    design = sizing.design
    return (
        f"{title} "
        f"({', '.join(filter(None, (design.system, design.battery_coupling, design.method.upper())))})"
    )


def _figure_lines(figures: Iterable[Figure], width: int, with_working: bool) -> Iterator[str]:
    for figure in figures:
        yield f"  {figure.label:<{width}}  {figure.text}"
        if with_working:
            yield from (f"      {figure.formula}", f"      {figure.values}  [{figure.source}]")


def check_lines(checks: Iterable[Check]) -> list[str]:
    return [f"  {check.level:<8} {check.message}" for check in checks]
