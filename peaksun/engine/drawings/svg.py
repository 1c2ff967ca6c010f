"""Building SVG.

It is styled by attributes, since a PDF's CSS does not reach inside it, and all text is escaped.
Coordinates are in the drawing's own units, from its top left corner, with y running down.
"""

import html
from collections.abc import Iterable
from typing import Self

INK = "#1c2b2d"
MUTED = "#55676a"
GRID = "#dde4e3"
SUN = "#f2b134"
PANEL = "#27496d"
WHITE = "#fff"

FULL_WIDTH = 520
"""The width of a drawing that spans the page."""

Point = tuple[float, float]
Table = tuple[tuple[str, ...], ...]
"""A chart's figures. The first row and the first column are headings."""


class Markup(str):
    """SVG whose text is already escaped.

    Django, Jinja and others print an object that has `__html__` as it is.
    """

    __slots__ = ()

    def __html__(self) -> Self:
        return self

    def __str__(self) -> Self:
        return self

    def __add__(self, other: str) -> str:
        """The sum is markup only if both parts are."""
        joined = super().__add__(other)
        return Markup(joined) if hasattr(other, "__html__") else joined


def _escaped(value: object) -> str:
    if hasattr(value, "__html__"):
        return str(value.__html__())
    return html.escape(str(value))


def _attribute(name: str, value: object) -> str:
    if isinstance(value, float):
        value = f"{value:.2f}".rstrip("0").rstrip(".")
    name = name.replace("_", "-")
    return f' {_escaped(name)}="{_escaped(value)}"'


def tag(name: str, *content: object, **attributes: object) -> Markup:
    """Return one element, with whatever is not markup escaped.

    An underscore in an attribute's name stands for a hyphen. Floats keep two decimals.
    """
    name = _escaped(name)
    pairs = "".join([_attribute(key, value) for key, value in attributes.items()])
    inside = "".join(map(_escaped, content))
    return Markup(f"<{name}{pairs}>{inside}</{name}>")


def text(x: float, y: float, words: str, anchor: str = "middle", **attributes: object) -> Markup:
    """Return one line of text. `y` is its baseline, and `x` its start, middle or end."""
    return tag("text", words, x=x, y=y, text_anchor=anchor, **attributes)


def line(
    points: Iterable[Point], stroke: str = INK, *, closed: bool = False, **attributes: object
) -> Markup:
    """Return straight segments through the points, not filled unless `fill` is given."""
    path = "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    if closed:
        path += "Z"
    return tag("path", d=path, stroke=stroke, **{"fill": "none", **attributes})


def rect(
    x: float, y: float, width: float, height: float, fill: str, **attributes: object
) -> Markup:
    """Return a rectangle whose top left corner is at `x`, `y`."""
    return tag("rect", x=x, y=y, width=width, height=height, fill=fill, **attributes)


def circle(x: float, y: float, radius: float, fill: str, **attributes: object) -> Markup:
    """Return a circle whose centre is at `x`, `y`."""
    return tag("circle", cx=x, cy=y, r=radius, fill=fill, **attributes)


def picture(
    kind: str,
    width: float,
    height: float,
    label: str,
    parts: Iterable[object],
    text_size: float = 11,
) -> Markup:
    """Return a whole drawing. `kind` is its CSS class, and `label` is for screen readers."""
    return tag(
        "svg",
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:.0f}",
        role="img",
        aria_label=label,
        font_family="Inter, system-ui, sans-serif",
        font_size=text_size,
        fill=MUTED,
        **{"class": kind},
    )
