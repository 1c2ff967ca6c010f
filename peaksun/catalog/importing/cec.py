"""The California Energy Commission's module list, in the CSV form that NREL's SAM publishes."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress, takewhile
from typing import Any

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.tabular import measures
from peaksun.tabular.cells import Worksheet, cell_at
from peaksun.tabular.columns import Column, names, squeezed
from peaksun.tabular.finding import table_at
from peaksun.tabular.table import Table

from .columns import ABSOLUTE_COEFFICIENTS
from .datasheets import cells_in_series, coefficient_pct

_ROWS_SEARCHED = 20
_MODULE_HEADINGS = {"name", "vocref", "iscref"}
_INVERTER_HEADINGS = {"name", "paco", "vdcmax"}
_ROWS_UNDER_HEADINGS = ("units", "[0]")  # SAM's second and third rows begin so.
_VOLTS_PER_K = ABSOLUTE_COEFFICIENTS["voc_coeff_pct"].units
_AMPS_PER_K = ABSOLUTE_COEFFICIENTS["isc_coeff_pct"].units
_column = partial(Column, whole_heading=True)
# In the order of `ListedModule`'s fields.
_COLUMNS = (
    _column("listed_name", "Name", required=True),
    _column("listed_make", "Manufacturer"),
    _column("technology", "Technology"),
    _column("stc", "STC", units=measures.WATTS),
    _column("voc_v", "V_oc_ref", units=measures.VOLTS, required=True),
    _column("vmp_v", "V_mp_ref", units=measures.VOLTS, required=True),
    _column("isc_a", "I_sc_ref", units=measures.AMPS, required=True),
    _column("imp_a", "I_mp_ref", units=measures.AMPS, required=True),
    _column("n_s", "N_s", units=measures.PLAIN, required=True),
    _column("beta", "beta_oc", units=_VOLTS_PER_K, required=True),
    _column("gamma", "gamma_r", ("gamma_pmp",), units=measures.PERCENT_PER_DEGREE, required=True),
    _column("alpha", "alpha_sc", units=_AMPS_PER_K),
    _column("length", "Length", units=measures.METRES),
    _column("width", "Width", units=measures.METRES),
)
_COMPANY_WORDS = frozenset(
    names(
        "inc, ltd, co, coltd, corp, corporation, llc, gmbh, ag, limited, as, sl, bhd, solar, "
        "energy, technology, technologies, industries, electric, electronics, group, photovoltaic, "
        "cells, usa, america, canada, international, systems, manufacturing, magnetics, "
        "development, trade"
    )
)
_NOT_LETTER_OR_DIGIT = re.compile(r"[\W_]+")
_WATTS_IN_QUERY = re.compile(r"(?P<watts>\d{1,4})wp?")
_NEAR_W = 2


def search_text(text: str) -> str:
    """Returns only the letters and digits, in lower case, so that `cs6k 275` finds CS6K-275M."""
    return _NOT_LETTER_OR_DIGIT.sub("", text.casefold())


@dataclass(frozen=True, slots=True)
class ListedModule:
    """A module in the list's own terms.

    `stc` is the rated power in W, and `n_s` counts every half cell. The temperature coefficients
    are `beta` of Voc in V/K, `alpha` of Isc in A/K, and `gamma` of power in %/K.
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
        """Returns its ratings by the catalog's field names, and in the catalog's units."""
        listed_name = _with_commas(self.listed_name)
        make, model = _make_and_model(listed_name, _with_commas(self.listed_make))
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
            values["length_m"] = max(self.length, self.width)
            values["width_m"] = min(self.length, self.width)
        return values


def _with_commas(name: str) -> str:
    """SAM writes each comma as an underscore: `Co._ Ltd`."""
    return re.sub(r"_(?= )|(?<=\.)_", ",", name)


def _make_and_model(name: str, make: str) -> tuple[str, str]:
    """Splits a listed name. Older lists have no column for the make.

    There the make ends at its last word such as Ltd, or else before the first word with a digit.
    """
    if make:
        return make, name.removeprefix(make + " ")
    words = name.split()
    # The first word is always the make's, and the last is the model's.
    middle = list(takewhile(lambda word: not re.search(r"\d", word), words[1:-1]))
    company_ends = [count for count, word in enumerate(middle, 1) if _may_end_a_make(word)]
    words_in_make = 1 + max(company_ends, default=len(middle))
    return " ".join(words[:words_in_make]), " ".join(words[words_in_make:]) or name


def _may_end_a_make(word: str) -> bool:
    return search_text(word) in _COMPANY_WORDS or word.endswith(")")


class Listing:
    """The modules of one list, which can be searched. `left_out` counts its incomplete rows."""

    def __init__(self, modules: Iterable[ListedModule], left_out: int) -> None:
        self.by_name = {module.listed_name: module for module in modules}
        self.left_out = left_out
        self._with_search_text = [
            (search_text(module.listed_make + module.listed_name), module)
            for module in self.by_name.values()
        ]

    def __len__(self) -> int:
        return len(self.by_name)

    def search(self, query: str) -> list[ListedModule]:
        """Returns those whose names hold every word. `300w` also finds what is rated 300 W."""
        words = list(filter(None, map(search_text, query.split())))
        if not words:
            return []
        found = self._with_search_text
        for word in words:
            rating = _WATTS_IN_QUERY.fullmatch(word)
            watts = int(rating["watts"]) if rating else 0
            found = [
                (text, module)
                for text, module in found
                if word in text or (watts and abs(module.vmp_v * module.imp_a - watts) < _NEAR_W)
            ]
        return [module for _text, module in found]


def is_sam_list(sheets: Sequence[Worksheet]) -> bool:
    """Tells whether the file is SAM's list of modules or of inverters."""
    sheet = sheets[0]
    return bool(_heading_row(sheet, _MODULE_HEADINGS) or _heading_row(sheet, _INVERTER_HEADINGS))


def read_listing(sheets: Sequence[Worksheet]) -> Listing:
    """Reads SAM's module list. Raises InputError.

    A row that lacks a rating is left out and counted, since nobody can mend a published list.
    """
    table = _module_table(sheets[0])
    row_count = len(table)
    width = len(table.sheet.rows[table.heading_row - 1])
    table.skip(lambda row: len(row) > width)  # A stray comma has moved its ratings along.
    columns = [
        table.texts(column.key) if column.units is None else table.numbers(column.key)
        for column in _COLUMNS
    ]
    is_required = [column.required for column in _COLUMNS]
    rows: Iterable[Any] = zip(*columns, strict=True)
    modules = [ListedModule(*row) for row in rows if all(compress(row, is_required))]
    if not modules or table.questions:
        table.check()
    if not modules:
        raise InputError.at("", _("holds no module with all its ratings"))
    return Listing(modules, left_out=row_count - len(modules))


def _heading_row(sheet: Worksheet, headings: set[str]) -> int:
    """Returns the number of the first row that has all these headings, or 0."""
    for number, row in enumerate(sheet.rows[:_ROWS_SEARCHED], 1):
        if headings <= {squeezed(cell[:40]) for cell in row[:100]}:
            return number
    return 0


def _module_table(sheet: Worksheet) -> Table:
    if _heading_row(sheet, _INVERTER_HEADINGS):
        reason = _(
            "is the CEC inverter list. Its voltages and currents are test points, not the maker's "
            "limits, so strings cannot be checked against them. Bring the inverter's OND file, or "
            "type in its data sheet"
        )
        raise InputError.at("", reason)
    heading_row = _heading_row(sheet, _MODULE_HEADINGS)
    if not heading_row:
        reason = _(
            "is not SAM's module list: it has no columns Name, V_oc_ref and I_sc_ref. Bring “CEC "
            "Modules.csv”"
        )
        raise InputError.at("", reason)
    table = table_at(sheet, heading_row, _COLUMNS)
    for key in ("beta", "alpha"):
        if any("%" in cell for cell in table.cells(key)[:2]):
            reason = _("gives {heading} in per cent, which SAM's list does not")
            raise InputError.at("", reason.format(heading=table.heading(key)))
    name_place = table.matched.get("listed_name", 0)
    table.skip(lambda row: cell_at(row, name_place).lower() in _ROWS_UNDER_HEADINGS)
    return table
