"""Reading equipment and prices from files."""

from typing import Any

from .pvsyst import is_component, read_component


def inspect_file(content: bytes, name: str) -> dict[str, Any] | None:
    """What `peaksun inspect` prints, or None for a file of another kind. It needs no database."""
    if is_component(content, name):
        component = read_component(content)
        return {"kind": component.kind, component.kind: component.ratings().as_data(), "notes": list(component.notes)}
    return None
