"""Cost against reliability, for every design that the search tried."""

import math
from collections.abc import Callable

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.simulation.search import Search

from .plot import LEFT, RIGHT, Plot, chart, tick_text, ticks_over
from .sheets import Drawing
from .svg import INK, SUN, rect, tag, text

_UNMET_TICKS = (0, 0.1, 0.5, 1, 2, 5, 10, 20, 50, 100)
_PASSES, _FAILS = "#4f7fa8", "#c3cdcb"
_BOTTOM = 250


def measure_label(search: Search) -> str:
    return {
        "unmet_pct": _("Energy not supplied (%)"),
        "generator_h": _("Generator hours a year"),
        "reserve_h": _("Hours of backup with no sun"),
        "solar_share_pct": _("Use met by the sun (%)"),
    }[search.measure]


def search_plot(search: Search, currency_code: str, target_pct: float) -> Drawing:
    is_off_grid, reliability = search.money.economics.is_off_grid, search.reliability
    money = search.money.lifetime_cost if is_off_grid else search.money.npv
    marked = [0, *(pick.index for pick in search.picks)]
    scale: Callable[[float], float] = float
    if (
        search.measure == "unmet_pct"
    ):  # On a root scale, or all the good designs would stand on one line.
        most = max(5 * target_pct, 2, reliability[marked].max())
        last = next((index for index, tick in enumerate(_UNMET_TICKS) if tick >= most), -1)
        x_ticks, scale = [float(t) for t in _UNMET_TICKS if t <= _UNMET_TICKS[last]], math.sqrt
        x_ticks = [tick for tick in x_ticks if tick == 0 or tick >= x_ticks[-1] / 100]
    else:
        most = 1.2 * reliability[marked].max() + 10 if is_off_grid else reliability.max()
        x_ticks = ticks_over(float(reliability.min()), float(most))
    shown = search.is_sound & (reliability <= x_ticks[-1])
    if is_off_grid:
        shown &= money <= 1.5 * money[marked].max()
    shown[marked] = True

    unit = _("Lifetime cost ({currency})") if is_off_grid else _("Net present value ({currency})")
    y_ticks = ticks_over(float(money[shown].min()), float(money[shown].max()))
    low, high = scale(x_ticks[0]), scale(x_ticks[-1])
    margin = (high - low) / 30
    plot = Plot(
        (low - margin, high + margin), y_ticks, unit.format(currency=currency_code), bottom=_BOTTOM
    )
    plot.label_x((scale(tick), tick_text(tick)) for tick in x_ticks)
    plot.parts.append(text((LEFT + RIGHT) / 2, _BOTTOM + 36, measure_label(search)))

    def place(index: int) -> tuple[float, float]:
        return plot.x(scale(float(reliability[index]))), plot.y(float(money[index]))

    for meets, colour in ((False, _FAILS), (True, _PASSES)):
        spots = {
            f"M{x:.0f} {y:.0f}h.1"
            for x, y in map(place, np.flatnonzero(shown & (search.meets_target == meets)).tolist())
        }
        plot.parts.append(
            tag(
                "path",
                d="".join(sorted(spots)),
                stroke=colour,
                stroke_width=4,
                stroke_linecap="round",
            )
        )
    if search.measure == "unmet_pct":
        x = plot.x(scale(target_pct))
        plot.curve(_("Target"), [(x, plot.top), (x, _BOTTOM)], INK, "4 3")
    plot.diamond(_("Guideline"), place(0))
    for number, pick in enumerate(search.picks, start=1):
        x, y = place(pick.index)
        plot.parts += [
            rect(x - 8, y - 8, 16, 16, SUN, stroke=INK, rx=8),
            text(x, y + 4, str(number), fill=INK),
        ]

    title = _("Cost against reliability") if is_off_grid else _("Value against independence")
    caption = _(
        "Each dot is one of {count:,} designs that pass the electrical checks; those far off are "
        "not shown."
    )
    names = [_("Guideline"), *(pick.option.title for pick in search.picks)]
    rows = (
        (name, f"{money[i]:,.0f}", f"{reliability[i]:,.2f}")
        for name, i in zip(names, marked, strict=True)
    )
    return Drawing(
        title=title,
        svg=chart(title, plot, below=44),
        caption=caption.format(count=int(search.is_sound.sum())),
        table=((_("Design"), plot.unit, measure_label(search)), *rows),
    )
