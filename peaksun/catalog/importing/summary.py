"""A plan as its preview shows it."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import plain
from peaksun.tabular.problems import quoted
from peaksun.tabular.table import Table

from .plans import Edit, Plan


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str
    change: str = ""


@dataclass(frozen=True)
class Summary:
    headings: list[str]
    added: list[tuple[int, list[str]]]
    """The number and the values of each new row."""
    updated: list[tuple[Edit, list[Difference]]]
    left_out: list[tuple[int, str]]
    unmatched: list[tuple[int, str]]
    surprises: int
    is_whole: bool


def shown(value: Any) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return plain(value)
    return (
        f"{value:,}" if isinstance(value, Decimal) else "–" if value in (None, "") else str(value)
    )


def differences(edit: Edit) -> list[Difference]:
    change_pct = edit.price_change_pct
    return [
        Difference(
            edit.kind.headings[name],
            shown(edit.before[name]),
            shown(edit.changes[name]),
            f"{change_pct:+.1f}%" if name == "cost" and change_pct is not None else "",
        )
        for name in edit.kind.fields
        if name in edit.changes
    ]


def summary_of(plan: Plan, table: Table, most: int | None) -> Summary:
    """The first `most` rows of each list, with surprising prices first."""
    added, updated = plan.added, sorted(plan.updated, key=lambda edit: not edit.is_surprising)
    headings = added[0].kind.headings if added else {}
    names = [name for name in headings if any(name in edit.changes for edit in added[:most])]
    return Summary(
        headings=[headings[name] for name in names],
        added=[
            (edit.row, [quoted(shown(edit.changes.get(name))) for name in names])
            for edit in added[:most]
        ],
        updated=[(edit, differences(edit)) for edit in updated[:most]],
        left_out=table.skipped[:most],
        unmatched=plan.unmatched[:most],
        surprises=sum(edit.is_surprising for edit in updated),
        is_whole=most is None
        or max(len(added), len(updated), len(table.skipped), len(plan.unmatched)) <= most,
    )
