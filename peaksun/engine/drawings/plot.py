"""Axes, marks and a legend, for the charts.

Marks differ in shape or shade, so that they read in greyscale too.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .svg import GRID, INK, WHITE, Markup, Point, line, picture, rect, text

LEFT, RIGHT, TOP, BOTTOM = 56, 512, 40, 196
_LETTER_WIDTH = 7.4
"""At the largest size that a phone shows."""


def tick_step(span: float) -> float:
    """1, 2 or 5 times a power of ten, giving at most five steps."""
    magnitude = 10.0 ** math.floor(math.log10(span / 5))
    return next(
        factor * magnitude for factor in (1, 2, 5, 10) if span / (factor * magnitude) <= 5 + 1e-9
    )


def ticks_over(low: float, high: float) -> list[float]:
    step = tick_step(high - low if high - low > 1e-9 else abs(high) or 1)
    first = math.floor(low / step + 1e-9)
    return [step * n for n in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]


def tick_text(value: float) -> str:
    short = (
        f"{value / 1e6:.6g}M"
        if abs(value) >= 1e6
        else f"{value / 1e3:.6g}k"
        if abs(value) >= 1e5
        else ""
    )
    return (short or f"{value + 0:,.8g}").replace("-", "−")


@dataclass
class Plot:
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
            self.parts += [
                line([(LEFT, y), (RIGHT, y)], GRID),
                text(LEFT - 6, y + 3.5, tick_text(tick), "end"),
            ]

    def x(self, value: float) -> float:
        return LEFT + (value - self.x_range[0]) / (self.x_range[1] - self.x_range[0]) * (
            RIGHT - LEFT
        )

    def y(self, value: float) -> float:
        low, high = self.y_ticks[0], self.y_ticks[-1]
        return self.bottom - (value - low) / (high - low) * (self.bottom - self.top)

    def points(self, values: Iterable[float], first_x: float = 0.5) -> list[Point]:
        return [(self.x(first_x + index), self.y(value)) for index, value in enumerate(values)]

    def label_x(self, labels: Iterable[tuple[float, str]]) -> None:
        self.parts += [text(self.x(value), self.bottom + 16, words) for value, words in labels]

    def area(
        self, name: str, values: Sequence[float], fill: str, below: Sequence[float] | None = None
    ) -> None:
        upper, floor = self.points(values), self.y(max(0, self.y_ticks[0]))
        lower = self.points(below) if below else [(upper[0][0], floor), (upper[-1][0], floor)]
        self.parts.append(
            line([*upper, *reversed(lower)], fill, closed=True, fill=fill, stroke_linejoin="round")
        )
        self.swatch(name, fill)

    def curve(
        self, name: str, points: Sequence[Point], stroke: str = INK, dashes: str = "none"
    ) -> None:
        x, y = self._legend(name, 22)
        for each in (points, [(x, y), (x + 18, y)]) if name else (points,):
            self.parts.append(
                line(
                    each, stroke, stroke_width=1.6, stroke_dasharray=dashes, stroke_linejoin="round"
                )
            )

    def bars(
        self,
        name: str,
        values: Sequence[float],
        below: Sequence[float],
        fill: str,
        edge: str = "none",
    ) -> None:
        width = 0.66 * (self.x(1) - self.x(0))
        for index, (value, start) in enumerate(zip(values, below, strict=True)):
            top, bottom = sorted((self.y(start), self.y(start + value)))
            if bottom - top >= 0.05:
                self.parts.append(
                    rect(
                        self.x(index + 0.5) - width / 2, top, width, bottom - top, fill, stroke=edge
                    )
                )
        self.swatch(name, fill, edge)

    def diamond(self, name: str, centre: Point) -> None:
        key_x, key_y = self._legend(name, 18)
        for (x, y), size in ((centre, 13), ((key_x + 6, key_y), 6)):
            corners = [(x - size, y), (x, y - size), (x + size, y), (x, y + size)]
            self.parts.append(line(corners, closed=True, fill=WHITE, stroke_width=2))

    def swatch(self, name: str, fill: str, edge: str = "none") -> None:
        if name:
            x, y = self._legend(name, 16)
            self.parts.append(rect(x, y - 5, 12, 10, fill, stroke=edge))

    def _legend(self, name: str, mark_width: float) -> Point:
        x, y = self._legend_x, self.top - 26
        if name:
            self.parts.append(text(x + mark_width, y + 4, name, "start"))
            self._legend_x += mark_width + len(name) * _LETTER_WIDTH + 10
        return x, y


def chart(label: str, *plots: Plot, below: float = 24) -> Markup:
    return picture(
        "chart",
        520,
        plots[-1].bottom + below,
        label,
        [part for plot in plots for part in plot.parts],
    )
