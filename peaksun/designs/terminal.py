"""A sizing as text for the terminal."""

from collections.abc import Iterable

from .sizing import Sizing
from .sizing.working import Check


def sizing_text(sizing: Sizing, title: str, *, with_working: bool = False) -> str:
    design, sheet = sizing.design, sizing.sheet
    kind = ", ".join(filter(None, (design.system, design.battery_coupling, design.method.upper())))
    lines = [f"{title} ({kind})"]
    width = max(len(figure.label) for figure in sheet.figures.values())
    for heading, figures in sheet.groups():
        lines += ["", heading]
        for figure in figures:
            lines.append(f"  {figure.label:<{width}}  {figure.text}")
            if with_working:
                lines += [f"      {figure.formula}", f"      {figure.values}  [{figure.source}]"]
    return "\n".join([*lines, "", "Checks", *check_lines(sheet.at_level("error", "warning", "note", "ok"))])


def check_lines(checks: Iterable[Check]) -> list[str]:
    return [f"  {check.level:<8} {check.message}" for check in checks]
