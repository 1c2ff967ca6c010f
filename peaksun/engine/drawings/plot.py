"""Axes, marks and a legend, for the charts.

Marks differ in shape or shade, so that they read in greyscale too.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .svg import FULL_WIDTH, GRID, INK, WHITE, Markup, Point, line, picture, rect, text

# The edges of the area in which values are drawn.
LEFT = 56
RIGHT = 512
TOP = 40
BOTTOM = 196

_MOST_STEPS = 5
_TOLERANCE = 1e-9
_LETTER_WIDTH = 7.4
"""At the largest size that a phone shows."""
_BAR_SHARE_OF_STEP = 0.66
_LEAST_BAR_HEIGHT = 0.05


def tick_step(span: float) -> float:
    """Return 1, 2 or 5 times a power of ten, which divides the span into at most five steps."""
    magnitude = 10.0 ** math.floor(math.log10(span / _MOST_STEPS))
    steps = (factor * magnitude for factor in (1, 2, 5, 10))
    return next(step for step in steps if span / step <= _MOST_STEPS + _TOLERANCE)


def ticks_over(low: float, high: float) -> list[float]:
    """Return at least two round values, evenly spaced, that reach from `low` to `high`."""
    span = high - low
    if span <= _TOLERANCE:
        span = abs(high) or 1
    step = tick_step(span)
    first = math.floor(low / step + _TOLERANCE)
    last = max(math.ceil(high / step - _TOLERANCE), first + 1)
    return [step * multiple for multiple in range(first, last + 1)]


def tick_text(value: float) -> str:
    """Return a label short enough for an axis, such as "25,000", "250k" or "−2.5M"."""
    if abs(value) >= 1e6:
        label = f"{value / 1e6:.6g}M"
    elif abs(value) >= 1e5:
        label = f"{value / 1e3:.6g}k"
    else:
        label = f"{value + 0:,.8g}"  # Adding 0 takes the sign off −0.0.
    return label.replace("-", "−")


@dataclass
class Plot:
    """One pair of axes. Each method that draws adds to `parts`, and `chart` makes the picture.

    A mark that is given a name gets an entry in the legend, which runs above the axes.
    """

    x_range: tuple[float, float]
    y_ticks: Sequence[float]
    unit: str
    top: float = TOP
    bottom: float = BOTTOM
    parts: list[Markup] = field(default_factory=list)
    _legend_x: float = LEFT + 14

    def __post_init__(self) -> None:
        self.parts.append(text(0, self.top - 22, self.unit, "start"))
        self._legend_x = max(self._legend_x, len(self.unit) * _LETTER_WIDTH + 16)
        for tick in self.y_ticks:
            y = self.y(tick)
            self.parts.append(line([(LEFT, y), (RIGHT, y)], GRID))
            self.parts.append(text(LEFT - 6, y + 3.5, tick_text(tick), "end"))

    def x(self, value: float) -> float:
        """Return where in the drawing a value of the horizontal axis lies."""
        low, high = self.x_range
        return LEFT + (value - low) / (high - low) * (RIGHT - LEFT)

    def y(self, value: float) -> float:
        """Return where in the drawing a value of the vertical axis lies."""
        low = self.y_ticks[0]
        high = self.y_ticks[-1]
        return self.bottom - (value - low) / (high - low) * (self.bottom - self.top)

    def points(self, values: Iterable[float], first_x: float = 0.5) -> list[Point]:
        """Return the places of values that stand one apart on the horizontal axis."""
        return [(self.x(first_x + index), self.y(value)) for index, value in enumerate(values)]

    def label_x(self, labels: Iterable[tuple[float, str]]) -> None:
        """Write each label under its value of the horizontal axis."""
        self.parts += [text(self.x(value), self.bottom + 16, words) for value, words in labels]

    def area(
        self, name: str, values: Sequence[float], fill: str, below: Sequence[float] | None = None
    ) -> None:
        """Fill from the values down to those `below`, or else down to zero."""
        upper = self.points(values)
        if below:
            lower = self.points(below)
        else:
            zero_y = self.y(max(0, self.y_ticks[0]))
            lower = [(x, zero_y) for x, _y in (upper[0], upper[-1])]
        outline = [*upper, *reversed(lower)]
        self.parts.append(line(outline, fill, closed=True, fill=fill, stroke_linejoin="round"))
        self.swatch(name, fill)

    def curve(
        self, name: str, points: Sequence[Point], stroke: str = INK, dashes: str = "none"
    ) -> None:
        """Draw a line through places in the drawing, such as `points` gives."""

        def drawn(path: Sequence[Point]) -> Markup:
            return line(
                path, stroke, stroke_width=1.6, stroke_dasharray=dashes, stroke_linejoin="round"
            )

        x, y = self._add_to_legend(name, mark_width=22)
        self.parts.append(drawn(points))
        if name:
            self.parts.append(drawn([(x, y), (x + 18, y)]))

    def bars(
        self,
        name: str,
        values: Sequence[float],
        below: Sequence[float],
        fill: str,
        edge: str = "none",
    ) -> None:
        """Draw a bar for each value, starting from its entry in `below`, so that bars can stack."""
        width = _BAR_SHARE_OF_STEP * (self.x(1) - self.x(0))
        for index, (value, start) in enumerate(zip(values, below, strict=True)):
            left = self.x(index + 0.5) - width / 2
            top, bottom = sorted((self.y(start), self.y(start + value)))
            if bottom - top >= _LEAST_BAR_HEIGHT:
                self.parts.append(rect(left, top, width, bottom - top, fill, stroke=edge))
        self.swatch(name, fill, edge)

    def diamond(self, name: str, centre: Point) -> None:
        """Mark one place in the drawing."""
        x, y = self._add_to_legend(name, mark_width=18)
        self.parts.append(_diamond(centre, size=13))
        self.parts.append(_diamond((x + 6, y), size=6))

    def swatch(self, name: str, fill: str, edge: str = "none") -> None:
        """Add a patch of colour to the legend."""
        if name:
            x, y = self._add_to_legend(name, mark_width=16)
            self.parts.append(rect(x, y - 5, 12, 10, fill, stroke=edge))

    def _add_to_legend(self, name: str, mark_width: float) -> Point:
        """Write the name, and return the place for its mark."""
        x = self._legend_x
        y = self.top - 26
        if name:
            self.parts.append(text(x + mark_width, y + 4, name, "start"))
            self._legend_x += mark_width + len(name) * _LETTER_WIDTH + 10
        return x, y


def _diamond(centre: Point, size: float) -> Markup:
    x, y = centre
    corners = [(x - size, y), (x, y - size), (x + size, y), (x, y + size)]
    return line(corners, closed=True, fill=WHITE, stroke_width=2)


def chart(label: str, *plots: Plot, below: float = 24) -> Markup:
    """Return one picture of the plots, with `below` left under the last for its labels."""
    parts = [part for plot in plots for part in plot.parts]
    return picture("chart", FULL_WIDTH, plots[-1].bottom + below, label, parts)
