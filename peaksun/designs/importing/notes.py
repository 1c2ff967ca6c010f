"""Sentences that several importers put in their previews."""

from collections.abc import Sequence
from datetime import date

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import short_month_name
from peaksun.tabular.table import Table

_MOST_LISTED = 8


def listed(items: Sequence[str]) -> str:
    """Joins the first few items, and counts the rest."""
    shown = list(items[:_MOST_LISTED])
    if len(items) > _MOST_LISTED:
        shown.append(_("and {count:,} more").format(count=len(items) - _MOST_LISTED))
    return "; ".join(shown)


def day_text(day: date) -> str:
    """Returns a date such as `5 Mar 2025`, with the month in the user's language."""
    return f"{day.day} {short_month_name(day.month - 1)} {day.year}"


def skipped_rows(table: Table) -> list[str]:
    """Returns a note that names the rows which were left out, if there are any."""
    rows = [
        _("row {row} (“{text}”)").format(row=skipped.number, text=skipped.first_words)
        for skipped in table.skipped
    ]
    return [_("Left out: {rows}.").format(rows=listed(rows))] if rows else []


def running_total_note() -> str:
    return _("The readings are a running total, so their differences are used.")
