"""Drawing a single-line diagram from tiers of columns.

Power flows down the page, which suits a phone.

It is drawn here and not with a circuit library, so that every label is escaped and the layout
follows from the design.
"""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from peaksun.engine.language import gettext as _

from .svg import INK, WHITE, Markup, Point, line, picture, rect, tag, text

Symbol = Literal["box", "fuse", "breaker", "isolator", "contactor", "cable", "meter"]

_COLUMN_WIDTH, _BOX_WIDTH, _WIRE_OFFSET = 214, 196, 34
_LINE_HEIGHT, _LEAD, _DEVICE_HEIGHT = 13, 12, 24
_BOX_CHARACTERS, _BESIDE_CHARACTERS = 33, 27


@dataclass(frozen=True)
class Node:
    symbol: Symbol
    title: str
    details: tuple[str, ...] = ()
    on_charger_feed: bool = False
    """The two boxes that have this are joined by a dashed wire."""

    def lines(self, characters: int) -> list[tuple[str, bool]]:
        """Each line of text, and whether it is the title's."""
        paragraphs = [(self.title, True), *((detail, False) for detail in self.details)]
        return [(part, bold) for words, bold in paragraphs for part in _wrapped(words, characters)]


def _wrapped(words: str, characters: int) -> list[str]:
    """A number stays with its unit."""
    joined = re.sub(r"(?<=\d) (?=k?(?:VA|V|Ah|A|Wh|Wp|W)\b)", "\xa0", words)
    return [part.replace("\xa0", " ") for part in textwrap.wrap(joined, characters, max_lines=3)]


@dataclass(frozen=True)
class DiagramColumn:
    position: int
    nodes: Sequence[Node] = ()
    from_above: bool = False
    to_below: bool = True


@dataclass(frozen=True)
class DiagramRow:
    columns: Sequence[DiagramColumn]
    joint: Node | str = ""
    """What joins the columns at the foot: a device, or the name of a bus bar."""


def _wire_x(position: int) -> float:
    return 4 + position * _COLUMN_WIDTH + _WIRE_OFFSET


def _height(node: Node) -> float:
    if node.symbol == "box":
        return len(node.lines(_BOX_CHARACTERS)) * _LINE_HEIGHT + 12
    return max(_DEVICE_HEIGHT, len(node.lines(_BESIDE_CHARACTERS)) * _LINE_HEIGHT)


def _words(node: Node, characters: int, x: float, top: float) -> list[Markup]:
    is_box = node.symbol == "box"
    return [
        text(
            x,
            top + 10 + row * _LINE_HEIGHT,
            words,
            "start",
            **({"fill": INK, "font_weight": "bold" if is_box else "normal"} if bold else {}),
        )
        for row, (words, bold) in enumerate(node.lines(characters))
    ]


def _box(node: Node, left: float, top: float, width: float) -> list[Markup]:
    frame = rect(left, top, width, _height(node), WHITE, stroke=INK, stroke_width=1.2, rx=3)
    return [frame, *_words(node, _BOX_CHARACTERS, left + 8, top + 6)]


def _symbol(symbol: Symbol, x: float, y: float) -> list[Markup]:
    """IEC 60617 shapes, on a wire at `x`, centred on `y`."""
    if symbol == "fuse":
        return [rect(x - 4, y - 10, 8, 20, "none", stroke=INK)]
    if symbol == "cable":
        return [line([(x - 5, y + 4), (x + 5, y - 4)])]
    if symbol == "meter":
        return [
            tag("circle", cx=x, cy=y, r=11, fill=WHITE, stroke=INK),
            text(x, y + 3, "kWh", fill=INK, font_size=8),
        ]
    blade = [
        rect(x - 2, y - 8, 4, 18, WHITE),
        line([(x, y + 10), (x - 9, y - 8)], stroke_width=1.2),
    ]
    if symbol == "breaker":
        return [
            *blade,
            line([(x - 3, y - 11), (x + 3, y - 5)]),
            line([(x + 3, y - 11), (x - 3, y - 5)]),
        ]
    if symbol == "isolator":
        return [*blade, line([(x - 4, y - 8), (x + 4, y - 8)])]
    return [*blade, tag("path", d=f"M{x} {y - 14}a3 3 0 0 0 0 6", fill="none", stroke=INK)]


def _column_height(column: DiagramColumn) -> float:
    return sum(_height(node) + _LEAD for node in column.nodes) + _LEAD


def _column(column: DiagramColumn, top: float, bottom: float, feed: list[Point]) -> list[Markup]:
    x = _wire_x(column.position)
    # A source stands on the joint below it; anything fed from above hangs from there.
    y = top + _LEAD + (0 if column.from_above else bottom - top - _column_height(column))
    start, parts = top if column.from_above else y, []
    for node in column.nodes:
        if node.symbol == "box":
            parts += _box(node, x - _WIRE_OFFSET, y, _BOX_WIDTH)
            feed += [(x, y)] * node.on_charger_feed
        else:
            text_top = y + (_height(node) - len(node.lines(_BESIDE_CHARACTERS)) * _LINE_HEIGHT) / 2
            parts += _symbol(node.symbol, x, y + _height(node) / 2) + _words(
                node, _BESIDE_CHARACTERS, x + 16, text_top
            )
        y += _height(node) + _LEAD
    return [
        line([(x, start), (x, bottom if column.to_below else y - _LEAD)], stroke_width=1.2),
        *parts,
    ]


def draw(tiers: Sequence[DiagramRow]) -> Markup:
    parts: list[Markup] = []
    feed: list[Point] = []
    top = 0.0
    for tier, following in zip(tiers, [*tiers[1:], DiagramRow(())], strict=True):
        bottom = top + max(map(_column_height, tier.columns))
        for column in tier.columns:
            parts += _column(column, top, bottom, feed)
        joined = [c.position for c in tier.columns if c.to_below] + [
            c.position for c in following.columns if c.from_above
        ]
        top = bottom
        if isinstance(tier.joint, Node):
            left, right = (
                _wire_x(min(joined)) - _WIRE_OFFSET,
                _wire_x(max(joined)) - _WIRE_OFFSET + _BOX_WIDTH,
            )
            parts += _box(tier.joint, left, top, right - left)
            feed += [(right, top + _height(tier.joint) / 2)] * tier.joint.on_charger_feed
            top += _height(tier.joint)
        elif tier.joint:
            left, right = _wire_x(min(joined)) - 16, _wire_x(max(joined)) + 16
            parts += [
                line([(left, top), (right, top)], stroke_width=4),
                text(right + 6, top + 4, tier.joint, "start", fill=INK),
            ]
    if len(feed) == 2:
        charger, source = feed
        corner = source[0], charger[1]
        parts += [
            line([charger, corner, source], stroke_dasharray="4 3"),
            text(corner[0] + 8, corner[1] + 14, _("Charger feed, own breaker"), "start", fill=INK),
        ]
    columns = 1 + max(column.position for tier in tiers for column in tier.columns)
    width = max(2, columns) * _COLUMN_WIDTH
    return picture(
        "schematic",
        width,
        top,
        _("Single-line diagram"),
        [rect(0, 0, width, top, WHITE), *parts],
        10,
    )
