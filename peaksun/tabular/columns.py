"""The columns that an importer looks for, and the guess at which heading is which."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from .measures import Units, is_currency, is_unit, size_of

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LAST_WORD = re.compile(
    r"(.*?)(?:[\s_,]+(?:in |en )?| ?/ ?)(\S+(?: (?:per|a) \w+)?)", re.IGNORECASE
)
_SPACED_UNIT = re.compile(
    r"(?<![^\W_])(?:([kM]|K)[ _]?)?[Ww]([ ._·*-]?[Hh](?:rs?)?)?(?![^\W_]|/[dj])"
)
_SPELLED = {
    "#": " no ",
    "№": " no ",
    "°": " o ",
    "%": " pct ",
    "φ": " phi ",
    "/": " per ",
    "'": "",
    "’": "",
}
_LONGEST_HEADING = 120
EXACT, WITHOUT_UNIT, PARTLY = 3000, 2000, 1000


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """Without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.translate(str.maketrans(_SPELLED)).casefold())
    return tuple(
        re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    )


def squeezed(text: str) -> str:
    """So that `Power factor`, `power_factor` and `PowerFactor` are alike."""
    return "".join(words_of(text))


def names(text: str) -> tuple[str, ...]:
    """A long list of synonyms, written with commas."""
    return tuple(text.split(", "))


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    synonyms: tuple[str, ...] = ()
    """The likeliest first. The key and the label are always known."""
    units: Units | None = None
    """Makes it a column of numbers: see measures.py. `PLAIN` where they have no unit."""
    required: bool = False
    unless: tuple[str, ...] = ()
    """Words that rule out a heading which merely contains a synonym: `total` for the watts of one
    appliance.
    """
    whole_heading: bool = False
    """Never match a heading that merely contains a synonym."""

    @cached_property
    def names(self) -> dict[str, tuple[int, tuple[str, ...]]]:
        """Each squeezed name with its rank and its words."""
        known: dict[str, tuple[int, tuple[str, ...]]] = {}
        for rank, name in enumerate(
            (str(self.label), self.key, *self.synonyms, _BRACKETS.sub("", str(self.label)))
        ):
            known.setdefault(squeezed(name), (rank, words_of(name)))
        known.pop("", None)
        return known

    def unit_in(self, heading: str) -> str:
        """The unit that a heading gives, whether or not it suits this column."""
        if self.units is None:
            return ""
        bracketed, loose = unit_candidates(heading)
        suiting = (unit for unit in (*bracketed, *loose) if size_of(unit, self.units) is not None)
        # A last word such as the `A` of `Price A` is only a unit if it suits the column.
        foreign = (
            unit for unit in (*bracketed, *(u for u in loose[:1] if len(u) > 2)) if is_unit(unit)
        )
        return next(suiting, "") or ("" if squeezed(heading) in self.names else next(foreign, ""))

    def score(self, heading: str) -> int:
        """0 where the heading is not this column's."""
        if not heading or len(heading) > _LONGEST_HEADING:
            return 0
        if known := self.names.get(squeezed(heading)):
            return EXACT - known[0]
        unit = self.unit_in(heading)
        if unit and size_of(unit, self.units or {}) is None:
            return 0
        words = words_of(heading)
        if any(word in words for word in self.unless):
            return 0
        bare = _BRACKETS.sub(" ", unicodedata.normalize("NFKC", heading)).strip()
        if unit and (split := _LAST_WORD.fullmatch(bare)) and split[2].lower() == unit.lower():
            bare = split[1]
        elif len(unit) > 1 and bare.endswith(unit) and bare != unit:
            bare = bare.removesuffix(unit)
        if known := self.names.get(squeezed(bare)):
            return WITHOUT_UNIT - known[0]
        if self.whole_heading or len(words) > 8:
            return 0
        within = (
            PARTLY + 100 * len(name) - rank
            for joined, (rank, name) in self.names.items()
            if len(joined) > 2
            and any(words[start : start + len(name)] == name for start in range(len(words)))
        )
        return max(within, default=0)


@lru_cache(maxsize=4096)
def unit_candidates(heading: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """What stands in brackets; then the heading's end, the whole of it, and its other words."""
    heading = _SPACED_UNIT.sub(
        lambda unit: f"{unit[1] or ''}W{'h' * bool(unit[2])}",
        unicodedata.normalize("NFKC", heading),
    )
    bracketed = [
        part.strip()
        for inside in _BRACKETS.findall(heading)
        for part in (inside, *re.split("[,; ]", inside))
    ]
    bare = " ".join(_BRACKETS.sub(" ", heading).split())
    last = _LAST_WORD.fullmatch(bare)
    words = [
        word
        for word in re.split(r"[\s_,-]+", bare)
        if len(word) > 1 and word.lower() not in ("in", "min", "no")
    ]
    glued = re.findall(r"(?<=[a-jl-z])[kK]?Wh?$", bare)
    return tuple(filter(None, bracketed)), tuple(
        filter(None, (last[2] if last else "", bare, *reversed(words), *glued))
    )


def is_row_of_units(row: Sequence[str]) -> bool:
    """A second line of headings, such as `W`, `(h/day)` and `USD`."""
    cells = [cell.strip("()[] ") for cell in row if cell.strip("()[]- ")]
    return bool(cells) and all(
        len(cell) < 20 and (is_unit(cell) or is_currency(cell)) for cell in cells
    )


def guess_columns(
    headings: Sequence[str], columns: Sequence[Column]
) -> tuple[dict[str, int], dict[str, list[int]]]:
    """The place of each column that is found, and the places that tie for a column."""
    scores = sorted(
        (-score, order, place)
        for order, column in enumerate(columns)
        for place, heading in enumerate(headings)
        if (score := column.score(heading))
    )
    matched: dict[str, int] = {}
    ties: dict[str, list[int]] = {}
    won_by: dict[str, int] = {}
    for score, order, place in scores:
        key = columns[order].key
        if place in matched.values():
            continue
        if key not in matched:
            matched[key], won_by[key] = place, score
        elif score == won_by[key]:
            ties.setdefault(key, [matched[key]]).append(place)
    free = {
        key: [p for p in places if p == matched[key] or p not in matched.values()]
        for key, places in ties.items()
    }
    return matched, {key: places for key, places in free.items() if len(places) > 1}
