"""Finding a load sheet's table, and the columns whose headings say too little."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from peaksun.engine.design.design import MAX_LOADS
from peaksun.engine.language import gettext as _
from peaksun.tabular.amounts import amount_in
from peaksun.tabular.cells import Exact, Worksheet
from peaksun.tabular.columns import names, squeezed, words_of
from peaksun.tabular.finding import find_table
from peaksun.tabular.measures import size_of
from peaksun.tabular.problems import NO_CHOICES, Choices, Question, column_letter, column_place
from peaksun.tabular.table import Table

from .load_columns import HOURS_KEYS, POWER_KEYS, load_columns

_NUMBERING = ("no", "nr", "n", "num", "number", "numero", "nos")
_SEASON = frozenset(
    names(
        "season, dry, wet, rainy, summer, winter, saison, ete, hiver, verano, invierno, temporada"
    )
)
_NO_COUNT = "none"
_LARGEST_LIKELY_COUNT = 200
_WIDEST = 60


def find_load_table(sheets: Sequence[Worksheet], choices: Choices = NO_CHOICES) -> Table:
    sheets = [_split_at_gaps(sheet) for sheet in sheets]
    table = find_table(sheets, load_columns(), choices)
    if len(table) > 2 * MAX_LOADS:
        return table
    if "hours" not in choices.columns and (seasons := season_places(table)):
        heaviest = max(seasons, key=lambda place: _rough_wh(table, place))
        columns = {"energy": None, **choices.columns, "hours": heaviest}
        table = find_table(sheets, load_columns(), replace(choices, columns=columns))
    _join_units(table)
    _match_names(table)
    _match_by_unit(table, "watts", POWER_KEYS)
    _match_by_unit(table, "hours", ("hours", "day_hours", "weekly_hours", "minutes"))
    _match_daytime(table)
    _match_supply(table)
    _match_count(table)
    return table


def is_load_sheet(table: Table) -> bool:
    return ("name" in table or "count" in table) and any(
        key in table for key in (*POWER_KEYS, *HOURS_KEYS)
    )


def free_places(table: Table) -> list[int]:
    return [
        place
        for place in range(min(len(table.headings), _WIDEST))
        if place not in table.matched.values()
    ]


def filled_cells(table: Table, place: int) -> list[str]:
    return [row[place] for row in table.rows if place < len(row) and row[place]]


def season_places(table: Table) -> list[int]:
    """The columns of hours, where there are several and a season is named."""
    headings = dict(enumerate(table.headings[:_WIDEST]))
    free = {*free_places(table), table.matched.get("hours")}
    places = [
        place
        for place, heading in headings.items()
        if place in free and table.columns["hours"].score(heading)
    ]
    is_seasonal = any(_SEASON.intersection(words_of(headings[place])) for place in places)
    return places if is_seasonal and len(places) > 1 else []


def _rough_wh(table: Table, hours_place: int) -> float:
    """Enough to compare two seasons, before any question about the numbers is answered."""

    def figure(row: list[str], key: str, place: int | None, blank: float) -> float:
        amount = amount_in("".join(row[place : place + 1])) if place is not None else None
        if amount is None:
            return blank
        size = size_of(amount.unit, table.columns[key].units or {}) or 1
        return float(max(amount.with_point or 0, amount.with_comma or 0) * size)

    return sum(
        figure(row, "count", table.matched.get("count"), 1)
        * figure(row, "watts", table.matched.get("watts"), 1)
        * figure(row, "hours", hours_place, 0)
        for row in table.rows
    )


def _is_open(table: Table, key: str) -> bool:
    return key not in table and key not in table.choices.columns


def _split_at_gaps(sheet: Worksheet) -> Worksheet:
    """For columns lined up with spaces, as in a message.

    A row with a blank cell would slip, so none may have one.
    """
    if sheet.delimiter or sheet.name or len(sheet.rows) > MAX_LOADS:
        return sheet
    rows = [re.split(r" {2,}", row[0]) if row else [] for row in sheet.rows]
    return Worksheet("", rows, " ") if len({len(row) for row in rows} - {0, 1}) == 1 else sheet


def _join_units(table: Table) -> None:
    """A column of `W` and `kW`, or of `h` and `min`, belongs to the numbers on its left."""
    for key in filter(table.__contains__, ("watts", "total_watts", "hours", "energy")):
        place, units = table.matched[key], table.columns[key].units or {}
        beside = filled_cells(table, place + 1)
        if not beside or not all(size_of(cell, units) for cell in beside):
            continue
        table.matched = {other: at for other, at in table.matched.items() if at != place + 1}
        table.headings[place + 1] = ""
        for index, row in enumerate(table.rows):
            if len(row) > place + 1 and (amount := amount_in(row[place])) and not amount.unit:
                spelled = f"{row[place]} {row[place + 1]}".strip()
                joined = Exact(spelled) if isinstance(row[place], Exact) else spelled
                table.replace_cell(index, key, joined)


def _match_names(table: Table) -> None:
    """`Nombre` is the count in French, and the name in Spanish."""
    is_guessed = (
        squeezed(table.heading("count")) == "nombre" and "count" not in table.choices.columns
    )
    if is_guessed and _is_open(table, "name") and not any(map(amount_in, table.cells("count"))):
        table.matched["name"] = table.matched.pop("count")
    for place in free_places(table):
        if squeezed(table.headings[place]) == "nombre" and _is_open(table, "name"):
            table.matched["name"] = place


def _match_by_unit(table: Table, key: str, alternatives: Sequence[str]) -> None:
    """A heading in any language, where its unit leaves no doubt."""
    if not all(_is_open(table, each) for each in alternatives) or not (
        "name" in table or "count" in table
    ):
        return
    column = table.columns[key]
    places = [
        place
        for place in free_places(table)
        if size_of(column.unit_in(table.headings[place]), column.units or {})
        and not set(words_of(table.headings[place])) & set(column.unless)
    ]
    if len(places) == 1:
        table.matched[key] = places[0]


def _match_daytime(table: Table) -> None:
    """Beside the night's hours, `Hours (day)` is the daytime's. `Hours per day` may be either."""
    words = set(words_of(table.heading("hours")))
    is_daytime = words & {"day", "jour", "dia", "dag"} and not words & {
        "per",
        "a",
        "par",
        "por",
        "al",
        "total",
    }
    if (
        is_daytime
        and "night_hours" in table
        and _is_open(table, "day_hours")
        and "hours" not in table.choices.columns
    ):
        table.matched["day_hours"] = table.matched.pop("hours")


def _match_supply(table: Table) -> None:
    """Under a heading such as `Type`."""
    for place in free_places(table):
        words = set(map(squeezed, filled_cells(table, place)))
        if _is_open(table, "supply") and words and words <= {"ac", "dc"}:
            table.matched["supply"] = place


def _match_count(table: Table) -> None:
    """Asks about any column that could be the count, since taking one of each would size too small
    a system.
    """
    if (
        table.choices.columns.get("count") is not None
    ):  # The preview sends None until the question is answered.
        return
    if "count" in table:
        place = table.matched["count"]
        is_first = place < table.matched.get("name", 0)
        if not (
            is_first
            and squeezed(table.heading("count")) in _NUMBERING
            and _rising_share(table, place) >= 0.5
        ):
            return
        del table.matched["count"]
    places = [place for place in free_places(table) if _could_be_count(table, place)]
    named = [place for place in places if table.columns["count"].score(table.headings[place])]
    if (
        _is_open(table, "count")
        and len(named) == 1
        and named[0] > table.matched.get("name", _WIDEST)
    ):
        table.matched["count"] = named[0]
        return
    if places and "name" in table and any(key in table for key in POWER_KEYS):
        options = [(column_letter(place), table.column_name(place)) for place in places]
        options.append((_NO_COUNT, _("None: there is one of each")))
        answer = table.ask(
            Question("count", _("Which column says how many there are of each?"), tuple(options))
        )
        if answer not in (None, _NO_COUNT):
            table.matched["count"] = column_place(answer or "")


def _could_be_count(table: Table, place: int) -> bool:
    cells = filled_cells(table, place)
    is_whole = all(
        cell.isdecimal() and len(cell) < 4 and int(cell) <= _LARGEST_LIKELY_COUNT for cell in cells
    )
    numbers_the_rows = cells[:1] == ["1"] and _rising_share(table, place) == 1
    return is_whole and bool(set(cells) - {"0", "1"}) and not numbers_the_rows


def _rising_share(table: Table, place: int) -> float:
    """Of the steps from row to row, the share that go up by one."""
    cells = [cell.rstrip(".") for cell in filled_cells(table, place)]
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 5]
    return sum(later == earlier + 1 for earlier, later in pairwise(numbers)) / max(
        len(numbers) - 1, 1
    )
