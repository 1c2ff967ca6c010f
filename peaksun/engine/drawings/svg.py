"""Building SVG.

It is styled by attributes, since a PDF's CSS does not reach inside it, and all text is escaped.
"""

from collections.abc import Iterable

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

INK, MUTED, GRID, SUN, PANEL, WHITE = "#1c2b2d", "#55676a", "#dde4e3", "#f2b134", "#27496d", "#fff"
Point = tuple[float, float]
Table = tuple[tuple[str, ...], ...]
"""A chart's figures. The first row and the first column are headings."""


def _value(value: object) -> object:
    return f"{value:.2f}".rstrip("0").rstrip(".") if isinstance(value, float) else value


def tag(name: str, *content: object, **attributes: object) -> SafeString:
    pairs = format_html_join(
        "", ' {}="{}"', ((key.replace("_", "-"), _value(v)) for key, v in attributes.items())
    )
    return format_html(
        "<{0}{1}>{2}</{0}>", name, pairs, format_html_join("", "{}", ((each,) for each in content))
    )


def text(
    x: float, y: float, words: str, anchor: str = "middle", **attributes: object
) -> SafeString:
    return tag("text", words, x=x, y=y, text_anchor=anchor, **attributes)


def line(
    points: Iterable[Point], stroke: str = INK, *, closed: bool = False, **attributes: object
) -> SafeString:
    path = "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points) + "Z" * closed
    return tag("path", d=path, stroke=stroke, **{"fill": "none", **attributes})


def rect(
    x: float, y: float, width: float, height: float, fill: str, **attributes: object
) -> SafeString:
    return tag("rect", x=x, y=y, width=width, height=height, fill=fill, **attributes)


def picture(
    kind: str,
    width: float,
    height: float,
    label: str,
    parts: Iterable[object],
    text_size: float = 11,
) -> SafeString:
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
