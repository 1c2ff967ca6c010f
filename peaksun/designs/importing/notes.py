"""Sentences that several importers put in their previews."""

from collections.abc import Sequence
from datetime import date

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import short_month_name
from peaksun.tabular.table import Table

_LISTED = 8


def listed(items: Sequence[str]) -> str:
    more = _("and {count:,} more").format(count=len(items) - _LISTED)
    return "; ".join([*items[:_LISTED], more] if len(items) > _LISTED else items)


def day_text(day: date) -> str:
    return f"{day.day} {short_month_name(day.month - 1)} {day.year}"


def skipped_rows(table: Table) -> list[str]:
    rows = [
        _("row {row} (“{text}”)").format(row=number, text=text) for number, text in table.skipped
    ]
    return [_("Left out: {rows}.").format(rows=listed(rows))] if rows else []
