"""Finding a load sheet's table, and the columns whose headings say too little."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from peaksun.engine.design.design import MAX_LOADS
from peaksun.engine.language import gettext as _
from peaksun.tabular.amounts import amount_in
from peaksun.tabular.cells import Exact, Worksheet, cell_at
from peaksun.tabular.columns import names, squeezed, words_of
from peaksun.tabular.finding import find_table
from peaksun.tabular.problems import NO_CHOICES, Choices, Question, column_letter, column_place
from peaksun.tabular.table import Table

from .load_columns import HOURS_KEYS, POWER_KEYS, load_columns

_NUMBERING_HEADINGS = ("no", "nr", "n", "num", "number", "numero", "nos")
_SEASON_WORDS = frozenset(
    names(
        "season, dry, wet, rainy, summer, winter, saison, ete, hiver, verano, invierno, temporada"
    )
)
_DAY_WORDS = frozenset(("day", "jour", "dia", "dag"))
_WHOLE_DAY_WORDS = frozenset(("per", "a", "par", "por", "al", "total"))
_NO_COUNT = "none"
_LARGEST_LIKELY_COUNT = 200
_WIDEST_SEARCHED = 60


def find_load_table(sheets: Sequence[Worksheet], choices: Choices = NO_CHOICES) -> Table:
    """Returns the file's table, with columns matched by their headings and then by their cells."""
    sheets = [_split_at_gaps(sheet) for sheet in sheets]
    table = find_table(sheets, load_columns(), choices)
    if len(table) > 2 * MAX_LOADS:
        return table  # It is no load sheet, and is not worth a closer look.
    seasons = season_places(table)
    if seasons and "hours" not in choices.columns:
        # The heaviest season is used. The sheet's energy may be another season's, so it is not.
        heaviest = max(seasons, key=lambda place: _rough_wh(table, place))
        columns = {"energy": None, **choices.columns, "hours": heaviest}
        table = find_table(sheets, load_columns(), replace(choices, columns=columns))
    _join_unit_columns(table)
    _match_nombre(table)
    _match_by_unit(table, "watts", POWER_KEYS)
    _match_by_unit(table, "hours", ("hours", "day_hours", "weekly_hours", "minutes"))
    _match_daytime(table)
    _match_supply(table)
    _match_count(table)
    return table


def is_load_sheet(table: Table) -> bool:
    """Tells whether the table lists appliances, with their power or their hours."""
    return _lists_appliances(table) and table.has_any((*POWER_KEYS, *HOURS_KEYS))


def free_places(table: Table) -> list[int]:
    """Returns the places of the columns that are not matched."""
    width = min(len(table.headings), _WIDEST_SEARCHED)
    return [place for place in range(width) if place not in table.matched.values()]


def filled_cells(table: Table, place: int) -> list[str]:
    """Returns the cells with content in one column."""
    return [row[place] for row in table.rows if cell_at(row, place)]


def season_places(table: Table) -> list[int]:
    """Returns the places of the columns of hours, if there are several and one names a season."""
    candidates = {*free_places(table), table.matched.get("hours")}
    places = [
        place
        for place, heading in enumerate(table.headings[:_WIDEST_SEARCHED])
        if place in candidates and table.columns["hours"].score(heading)
    ]
    words = {word for place in places for word in words_of(table.headings[place])}
    return places if len(places) > 1 and words & _SEASON_WORDS else []


def _lists_appliances(table: Table) -> bool:
    return table.has_any(("name", "count"))


def _rough_wh(table: Table, hours_place: int) -> float:
    """This is enough to compare two seasons, before any question about the numbers is answered."""

    def figure(row: list[str], key: str, place: int | None, if_blank: float) -> float:
        amount = None if place is None else amount_in(cell_at(row, place))
        if amount is None:
            return if_blank
        size = table.columns[key].size_of(amount.unit) or 1
        return float(max(amount.with_point or 0, amount.with_comma or 0) * size)

    return sum(
        figure(row, "count", table.matched.get("count"), if_blank=1)
        * figure(row, "watts", table.matched.get("watts"), if_blank=1)
        * figure(row, "hours", hours_place, if_blank=0)
        for row in table.rows
    )


def _split_at_gaps(sheet: Worksheet) -> Worksheet:
    """Splits columns that are lined up with spaces, as in a message.

    A row with a blank cell would slip, so this is done only if all rows come out equally wide.
    """
    if sheet.delimiter or sheet.name or len(sheet.rows) > MAX_LOADS:
        return sheet
    rows = [re.split(r" {2,}", row[0]) if row else [] for row in sheet.rows]
    widths = {len(row) for row in rows if len(row) > 1}
    return Worksheet("", rows, " ") if len(widths) == 1 else sheet


def _join_unit_columns(table: Table) -> None:
    """A column of `W` and `kW`, or of `h` and `min`, belongs to the numbers on its left."""
    for key in ("watts", "total_watts", "hours", "energy"):
        if key not in table:
            continue
        unit_place = table.matched[key] + 1
        units = filled_cells(table, unit_place)
        if units and all(map(table.columns[key].size_of, units)):
            _append_units(table, key, unit_place)


def _append_units(table: Table, key: str, unit_place: int) -> None:
    table.matched = {other: place for other, place in table.matched.items() if place != unit_place}
    table.headings[unit_place] = ""
    for index, row in enumerate(table.rows):
        if len(row) <= unit_place:
            continue
        number = row[table.matched[key]]
        amount = amount_in(number)
        if amount and not amount.unit:
            joined = f"{number} {row[unit_place]}".strip()
            table.replace_cell(index, key, Exact(joined) if isinstance(number, Exact) else joined)


def _match_nombre(table: Table) -> None:
    """`Nombre` is the count in French, and the name in Spanish."""
    is_count = squeezed(table.heading("count")) == "nombre" and "count" not in table.choices.columns
    if is_count and table.may_guess("name") and not any(map(amount_in, table.cells("count"))):
        table.matched["name"] = table.matched.pop("count")
    for place in free_places(table):
        if squeezed(table.headings[place]) == "nombre" and table.may_guess("name"):
            table.matched["name"] = place


def _match_by_unit(table: Table, key: str, alternatives: Sequence[str]) -> None:
    """Takes a heading in any language, if it is the only one with a unit that suits the column."""
    if not (_lists_appliances(table) and all(map(table.may_guess, alternatives))):
        return
    column = table.columns[key]

    def suits(heading: str) -> bool:
        has_unit = bool(column.size_of(column.unit_in(heading)))
        return has_unit and set(column.unless).isdisjoint(words_of(heading))

    places = [place for place in free_places(table) if suits(table.headings[place])]
    if len(places) == 1:
        table.matched[key] = places[0]


def _match_daytime(table: Table) -> None:
    """Beside the night's hours, `Hours (day)` is the daytime's. `Hours per day` may be either."""
    if "night_hours" not in table or "hours" in table.choices.columns:
        return
    words = set(words_of(table.heading("hours")))
    is_daytime = words & _DAY_WORDS and not words & _WHOLE_DAY_WORDS
    if is_daytime and table.may_guess("day_hours"):
        table.matched["day_hours"] = table.matched.pop("hours")


def _match_supply(table: Table) -> None:
    """Takes a column of only a.c. and d.c., under a heading such as `Type`."""
    for place in free_places(table):
        words = set(map(squeezed, filled_cells(table, place)))
        if table.may_guess("supply") and words and words <= {"ac", "dc"}:
            table.matched["supply"] = place


def _match_count(table: Table) -> None:
    """Looks hard for the count, since taking one of each would size too small a system."""
    # None does not rule the column out here: the preview sends it until the question is answered.
    if table.choices.columns.get("count") is not None:
        return
    if "count" in table:
        if not _count_is_numbering(table):
            return
        del table.matched["count"]
    places = [place for place in free_places(table) if _could_be_count(table, place)]
    named = [place for place in places if table.columns["count"].score(table.headings[place])]
    name_place = table.matched.get("name", _WIDEST_SEARCHED)
    if table.may_guess("count") and len(named) == 1 and named[0] > name_place:
        table.matched["count"] = named[0]
    elif places and "name" in table and table.has_any(POWER_KEYS):
        _ask_for_count(table, places)


def _count_is_numbering(table: Table) -> bool:
    """Tells whether the column taken for the count, such as a first `No.`, numbers the rows."""
    place = table.matched["count"]
    return (
        place < table.matched.get("name", 0)
        and squeezed(table.heading("count")) in _NUMBERING_HEADINGS
        and _rising_share(table, place) >= 0.5
    )


def _ask_for_count(table: Table, places: list[int]) -> None:
    options = (
        *((column_letter(place), table.column_name(place)) for place in places),
        (_NO_COUNT, _("None: there is one of each")),
    )
    text = _("Which column says how many there are of each?")
    answer = table.ask(Question("count", text, options))
    if answer and answer != _NO_COUNT:
        table.matched["count"] = column_place(answer)


def _could_be_count(table: Table, place: int) -> bool:
    cells = filled_cells(table, place)
    if not all(map(_is_likely_count, cells)) or set(cells) <= {"0", "1"}:
        return False
    numbers_the_rows = cells[0] == "1" and _rising_share(table, place) == 1
    return not numbers_the_rows


def _is_likely_count(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 4 and int(cell) <= _LARGEST_LIKELY_COUNT


def _rising_share(table: Table, place: int) -> float:
    """Returns the share of the steps from row to row that go up by one."""
    cells = [cell.rstrip(".") for cell in filled_cells(table, place)]
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 5]
    rises = sum(later == earlier + 1 for earlier, later in pairwise(numbers))
    return rises / max(len(numbers) - 1, 1)
