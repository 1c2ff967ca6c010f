"""The customer's running total, year by year."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from peaksun.engine.drawings.plot import LEFT, RIGHT, Plot, chart, ticks_over
from peaksun.engine.drawings.sheets import Drawing
from peaksun.engine.drawings.svg import PANEL, WHITE, line, text
from peaksun.engine.money.currency import Currency

from .records import CashYear

_MOST_BARS_LABELLED_CLOSELY = 21


def cash_chart(years: Sequence[CashYear], money: Currency) -> Drawing:
    """Hollow bars below the line and solid ones above it, so that they read apart in greyscale."""
    balances = [float(year.balance) for year in years]
    behind = [min(balance, 0) for balance in balances]
    ahead = [max(balance, 0) for balance in balances]
    zeros = [0.0] * len(years)

    plot = Plot((0, len(years)), ticks_over(min(behind), max(ahead)), money.code, bottom=170)
    plot.bars(_("Still to recover"), behind, zeros, WHITE, PANEL)
    plot.bars(_("Ahead") if any(ahead) else "", ahead, zeros, PANEL, PANEL)
    plot.parts += [
        line([(LEFT, plot.y(0)), (RIGHT, plot.y(0))]),
        text(0, plot.bottom + 16, _("Year"), "start"),
    ]
    label_step = 5 if len(years) > _MOST_BARS_LABELLED_CLOSELY else 2
    plot.label_x((year + 0.5, str(year)) for year in range(0, len(years), label_step))

    title = _("Running total by year")
    caption = _("What you have saved so far, less the price, maintenance and replacements.")
    return Drawing(title=title, svg=chart(title, plot), caption=caption)
