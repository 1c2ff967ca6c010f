"""The California Energy Commission's module list, in the CSV form that NREL's SAM publishes."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.tabular import measures
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.columns import Column, squeezed
from peaksun.tabular.finding import table_at
from peaksun.tabular.table import Table

from .columns import ABSOLUTE_COEFFICIENTS
from .datasheets import cells_in_series, coefficient_pct

_HEADING_ROWS = 20
_MODULE_HEADINGS = {"name", "vocref", "iscref"}
_INVERTER_HEADINGS = {"name", "paco", "vdcmax"}
_COLUMNS = tuple(
    Column(key, heading, synonyms, units, required, whole_heading=True)
    for key, heading, synonyms, units, required in (
        ("listed_name", "Name", (), None, True),
        ("listed_make", "Manufacturer", (), None, False),
        ("technology", "Technology", (), None, False),
        ("stc", "STC", (), measures.WATTS, False),
        ("voc_v", "V_oc_ref", (), measures.VOLTS, True),
        ("vmp_v", "V_mp_ref", (), measures.VOLTS, True),
        ("isc_a", "I_sc_ref", (), measures.AMPS, True),
        ("imp_a", "I_mp_ref", (), measures.AMPS, True),
        ("n_s", "N_s", (), measures.PLAIN, True),
        ("beta", "beta_oc", (), ABSOLUTE_COEFFICIENTS["voc_coeff_pct"][1], True),
        ("gamma", "gamma_r", ("gamma_pmp",), measures.PERCENT_PER_DEGREE, True),
        ("alpha", "alpha_sc", (), ABSOLUTE_COEFFICIENTS["isc_coeff_pct"][1], False),
        ("length", "Length", (), measures.METRES, False),
        ("width", "Width", (), measures.METRES, False),
    )
)
_COMPANY_WORDS = frozenset((
    "inc", "ltd", "co", "coltd", "corp", "corporation", "llc", "gmbh", "ag", "limited", "as", "sl", "bhd", "solar",
    "energy", "technology", "technologies", "industries", "electric", "electronics", "group", "photovoltaic", "cells",
    "usa", "america", "canada", "international", "systems", "manufacturing", "magnetics", "development", "trade",
))  # fmt: skip
_NOT_LETTER_OR_DIGIT = re.compile(r"[\W_]+")


def search_text(text: str) -> str:
    """So that `cs6k 275` finds CS6K-275M."""
    return _NOT_LETTER_OR_DIGIT.sub("", text.casefold())


@dataclass(frozen=True, slots=True)
class ListedModule:
    """In the list's own terms: `beta` is V/K, `alpha` A/K and `gamma` %/K, and `n_s` counts every
    half cell.
    """

    listed_name: str
    listed_make: str
    technology: str
    stc: float | None
    voc_v: float
    vmp_v: float
    isc_a: float
    imp_a: float
    n_s: float
    beta: float
    gamma: float
    alpha: float | None
    length: float | None
    width: float | None

    def catalog_values(self) -> dict[str, Any]:
        make, model = _make_and_model(
            _with_commas(self.listed_name), _with_commas(self.listed_make)
        )
        values = {
            "make": make,
            "model": model,
            "pmax_w": round(self.stc or self.vmp_v * self.imp_a, 2),
            "voc_v": self.voc_v,
            "vmp_v": self.vmp_v,
            "isc_a": self.isc_a,
            "imp_a": self.imp_a,
            "cells": cells_in_series(self.n_s, self.voc_v),
            "pmax_coeff_pct": self.gamma,
            "voc_coeff_pct": coefficient_pct(self.beta, self.voc_v),
        }
        if self.alpha:
            values["isc_coeff_pct"] = coefficient_pct(self.alpha, self.isc_a)
        if self.length and self.width:
            values |= {
                "length_m": max(self.length, self.width),
                "width_m": min(self.length, self.width),
            }
        return values


def _with_commas(name: str) -> str:
    """SAM writes each comma as an underscore: `Co._ Ltd`."""
    return re.sub(r"_(?= )|(?<=\.)_", ",", name)


def _make_and_model(name: str, make: str) -> tuple[str, str]:
    """Older lists run the two together.

    The make ends at a word such as Ltd, or else before the first digit.
    """
    if make:
        return make, name.removeprefix(make + " ")
    words = name.split()
    plain = list(takewhile(lambda word: not re.search(r"\d", word), words[1:-1]))
    ends = [
        n
        for n, word in enumerate(plain, 1)
        if search_text(word) in _COMPANY_WORDS or word.endswith(")")
    ]
    count = 1 + max(ends, default=len(plain))
    return " ".join(words[:count]), " ".join(words[count:]) or name


class Listing:
    def __init__(self, modules: Iterable[ListedModule], left_out: int) -> None:
        self.by_name = {module.listed_name: module for module in modules}
        self.left_out = left_out
        self._searched = [
            (search_text(m.listed_make + m.listed_name), m) for m in self.by_name.values()
        ]

    def __len__(self) -> int:
        return len(self.by_name)

    def search(self, query: str) -> list[ListedModule]:
        """Those whose names hold every word. `300w` also finds what is rated 300 W."""
        found = self._searched
        words = list(filter(None, map(search_text, query.split())))
        for word in words:
            watts = int(rated[1]) if (rated := re.fullmatch(r"(\d{1,4})wp?", word)) else None
            found = [
                (text, m)
                for text, m in found
                if word in text or (watts and abs(m.vmp_v * m.imp_a - watts) < 2)
            ]
        return [module for _text, module in found] if words else []


def _heading_row(sheet: Worksheet, headings: set[str]) -> int:
    rows = enumerate(sheet.rows[:_HEADING_ROWS], 1)
    return next(
        (number for number, row in rows if headings <= {squeezed(cell[:40]) for cell in row[:100]}),
        0,
    )


def is_sam_list(sheets: Sequence[Worksheet]) -> bool:
    return any(
        _heading_row(sheets[0], headings) for headings in (_MODULE_HEADINGS, _INVERTER_HEADINGS)
    )


def read_listing(sheets: Sequence[Worksheet]) -> Listing:
    """A row that lacks a rating is left out and counted: nobody can mend a published list.

    Raises InputError.
    """
    table = _table(sheets[0])
    count, width = len(table), len(table.sheet.rows[table.heading_row - 1])
    table.skip(lambda row: len(row) > width)  # A stray comma has moved its ratings along.
    columns = [
        table.numbers(c.key) if c.units is not None else table.texts(c.key) for c in _COLUMNS
    ]
    needed = [place for place, column in enumerate(_COLUMNS) if column.required]
    rows: Iterable[Any] = zip(*columns, strict=True)
    modules = [ListedModule(*row) for row in rows if all(row[place] for place in needed)]
    if not modules or table.questions:
        table.check()
    if not modules:
        raise InputError.at("", _("holds no module with all its ratings"))
    return Listing(modules, count - len(modules))


def _table(sheet: Worksheet) -> Table:
    if _heading_row(sheet, _INVERTER_HEADINGS):
        reason = _(
            "is the CEC inverter list. Its voltages and currents are test points, not the maker's "
            "limits, so strings cannot be checked against them. Bring the inverter's OND file, or "
            "type in its data sheet"
        )
        raise InputError.at("", reason)
    if not (heading_row := _heading_row(sheet, _MODULE_HEADINGS)):
        reason = _(
            "is not SAM's module list: it has no columns Name, V_oc_ref and I_sc_ref. Bring “CEC "
            "Modules.csv”"
        )
        raise InputError.at("", reason)
    table = table_at(sheet, heading_row, _COLUMNS)
    name_place = table.matched.get("listed_name", 0)
    for key in ("beta", "alpha"):
        if any("%" in cell for cell in table.cells(key)[:2]):
            reason = _("gives {heading} in per cent, which SAM's list does not").format(
                heading=table.heading(key)
            )
            raise InputError.at("", reason)
    table.skip(lambda row: "".join(row[name_place : name_place + 1]).lower() in ("units", "[0]"))
    return table
