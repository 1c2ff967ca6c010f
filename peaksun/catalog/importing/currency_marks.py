"""Which currency a file says that its prices are in.

A *mark* is whatever stands for a currency: a code such as `FJD`, or a sign such as `FJ$` or `$`.
"""

import re
from collections.abc import Iterable

from peaksun.engine.language import gettext as _
from peaksun.engine.money.currency import currency_choices
from peaksun.tabular.amounts import amount_in
from peaksun.tabular.cells import count_filled
from peaksun.tabular.columns import names, words_of
from peaksun.tabular.measures import is_currency
from peaksun.tabular.problems import quoted
from peaksun.tabular.table import Table

from .columns import PER_WATT

_OWN_SIGNS = {
    "USD": "US$ U$", "AUD": "A$ AU$", "NZD": "NZ$", "FJD": "FJ$ F$", "XCD": "EC$", "TTD": "TT$",
    "JMD": "J$ JA$", "BBD": "BDS$", "BZD": "BZ$", "DOP": "RD$", "CAD": "CA$", "SGD": "SG$",
    "HKD": "HK$", "SBD": "SI$", "WST": "WS$ SAT SAT$ TALA", "TOP": "T$", "EUR": "€ EURO EUROS",
    "GBP": "£", "INR": "₹", "PHP": "₱", "MVR": "RF MRF ރ", "VUV": "VT VATU", "PGK": "KINA",
    "XPF": "CFP FCFP", "ETB": "BR BIRR", "CNY": "RMB", "AWG": "AFL", "ANG": "NAF", "XCG": "CG",
}  # fmt: skip
_CODE_OF_SIGN = {sign: code for code, signs in _OWN_SIGNS.items() for sign in signs.split()}
_SHARED_SIGNS = {
    "$": "USD AUD NZD FJD XCD TTD JMD BBD BZD BSD BMD KYD GYD SRD DOP CAD SGD SBD WST TOP MXN CUP",
    "¥": "JPY CNY",
    "RS": "INR LKR MUR SCR PKR NPR",
    "F": "XPF",
    **dict.fromkeys(("Ƒ", "FL"), "AWG ANG XCG"),
}
_CODES_THAT_ARE_WORDS = frozenset(
    names("ALL, TOP, CUP, PEN, TRY, SOS, MAD, BOB, GEL, MOP, AMD, SAT")
)
_MARK_IN_TEXT = re.compile(r"\b[A-Z]{1,3}\$|\b[A-Z]{3}\b|[€£]")
_NOT_FOR_ONE_ITEM = frozenset(
    (*PER_WATT, *names("pallet, box, pack, carton, roll, drum, 100, 000, thousands"))
)
_FOOTNOTES_SEARCHED = 20


def code_of(mark: str) -> str | None:
    """Returns a mark's ISO code, or None for a sign that several currencies share, such as $."""
    mark = re.sub(r"[\s.]", "", mark).upper()
    if mark in _CODE_OF_SIGN:
        return _CODE_OF_SIGN[mark]
    letters = mark.strip("$€£¥")
    return letters if letters in dict(currency_choices()) else None


def may_stand_for(sign: str, code: str) -> bool:
    """Tells whether a currency is among those that share a sign."""
    return code in _SHARED_SIGNS.get(sign.upper().strip("."), "")


def currency_marks(table: Table) -> list[str]:
    """Returns each row's currency code, or else the sign that it has, or else nothing.

    A mark may stand beside the price, in a column of its own, or in the heading. Problems are left
    on the table.
    """
    if not _NOT_FOR_ONE_ITEM.isdisjoint(words_of(table.heading("cost"))):
        table.problem(None, "cost", _("is not the whole price of one item: add a column that is"))
    in_heading = table.heading_unit("cost")
    rows = list(zip(map(_mark_beside, table.cells("cost")), table.texts("currency"), strict=True))
    agreed = {row: _agreed_mark(*row, in_heading) for row in set(rows)}
    for index, (beside_price, in_column) in enumerate(rows):
        if in_column and not (code_of(in_column) or is_currency(in_column)):
            reason = _("“{text}” is not a currency").format(text=quoted(in_column))
            table.problem(index, "currency", reason)
        elif agreed[beside_price, in_column] is None:
            reason = _("is marked with one currency, and its heading or row with another")
            table.problem(index, "cost", reason)
    return [agreed[row] or "" for row in rows]


def _mark_beside(cell: str) -> str:
    if not cell.strip("0123456789.,"):
        return ""  # Most prices are bare numbers, and need not be parsed.
    amount = amount_in(cell)
    return amount.unit if amount else ""


def _agreed_mark(*marks: str) -> str | None:
    """Returns the marks' one code, or else the first of them. Two different codes give None."""
    given = [mark for mark in marks if mark]
    codes = _codes_of(given)
    if len(codes) > 1:
        return None
    return next(iter(codes or given), "")


def currencies_named(table: Table, marks: Iterable[str]) -> set[str]:
    """Returns the currencies that a price without a code may be in.

    They are those of the other rows' marks, and those in a title or footnote: `Prices in AUD`.
    """
    title_numbers = range(1, table.heading_row)
    footnote_numbers = (skipped.number for skipped in table.skipped[-_FOOTNOTES_SEARCHED:])
    rows = (table.sheet.rows[number - 1] for number in (*title_numbers, *footnote_numbers))
    text = " ".join(cell for row in rows if count_filled(row) <= 2 for cell in row)
    in_text = set(_MARK_IN_TEXT.findall(text)) - _CODES_THAT_ARE_WORDS
    return _codes_of(in_text.union(marks))


def _codes_of(marks: Iterable[str]) -> set[str]:
    return set(filter(None, map(code_of, marks)))
