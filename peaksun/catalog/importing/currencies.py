"""Which currency a file's prices are in, and what they come to in the company's."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal

from peaksun.engine.language import gettext as _
from peaksun.engine.money.currency import currency_choices
from peaksun.engine.schema import Problem
from peaksun.tabular.amounts import amount_in
from peaksun.tabular.columns import words_of
from peaksun.tabular.measures import is_currency
from peaksun.tabular.numbers import parse_number
from peaksun.tabular.problems import quoted
from peaksun.tabular.table import Table

from .columns import PER_WATT

UNMARKED, RATE, TAX = "currency", "rate-", "tax"
"""Keys of the user's answers. A rate's key ends in its currency."""

_SIGNS = {
    sign: code
    for code, signs in {
        "USD": "US$ U$", "AUD": "A$ AU$", "NZD": "NZ$", "FJD": "FJ$ F$", "XCD": "EC$", "TTD": "TT$", "JMD": "J$ JA$",
        "BBD": "BDS$", "BZD": "BZ$", "DOP": "RD$", "CAD": "CA$", "SGD": "SG$", "HKD": "HK$", "SBD": "SI$",
        "WST": "WS$ SAT SAT$ TALA", "TOP": "T$", "EUR": "€ EURO EUROS", "GBP": "£", "INR": "₹", "PHP": "₱",
        "MVR": "RF MRF ރ", "VUV": "VT VATU", "PGK": "KINA", "XPF": "CFP FCFP", "ETB": "BR BIRR", "CNY": "RMB",
        "AWG": "AFL", "ANG": "NAF", "XCG": "CG",
    }.items()
    for sign in signs.split()
}  # fmt: skip
_SHARED_SIGNS = {
    "$": "USD AUD NZD FJD XCD TTD JMD BBD BZD BSD BMD KYD GYD SRD DOP CAD SGD SBD WST TOP MXN CUP",
    "¥": "JPY CNY",
    "RS": "INR LKR MUR SCR PKR NPR",
    "F": "XPF",
    **dict.fromkeys(("Ƒ", "FL"), "AWG ANG XCG"),
}
_CODES_THAT_ARE_WORDS = frozenset(
    ("ALL", "TOP", "CUP", "PEN", "TRY", "SOS", "MAD", "BOB", "GEL", "MOP", "AMD", "SAT")
)
_NAMED_IN_TEXT = re.compile(r"\b[A-Z]{1,3}\$|\b[A-Z]{3}\b|[€£]")
_WITH_TAX = frozenset(("incl", "inc", "including", "inclusive", "ttc", "vip"))
_NOT_FOR_ONE = frozenset(
    (*PER_WATT, "pallet", "box", "pack", "carton", "roll", "drum", "100", "000", "thousands")
)
_DISCOUNT = frozenset(("discount", "disc", "remise", "descuento", "dto", "korting"))
_CENT = Decimal("0.01")
_MOST = Decimal(10) ** 12


def code_of(mark: str) -> str | None:
    """None for a sign that several currencies share, such as $."""
    mark = re.sub(r"[\s.]", "", mark).upper()
    letters = mark.strip("$€£¥")
    return _SIGNS.get(mark) or (letters if letters in dict(currency_choices()) else None)


def currency_marks(table: Table) -> list[str]:
    """Each row's currency code; else the sign beside its price, or nothing."""
    if not _NOT_FOR_ONE.isdisjoint(words_of(table.heading("cost"))):
        table.problem(None, "cost", _("is not the whole price of one item: add a column that is"))
    in_heading = table.columns["cost"].unit_in(table.heading("cost"))
    rows = list(zip(map(_mark_beside, table.cells("cost")), table.texts("currency"), strict=True))
    settled = {row: _settled(*row, in_heading) for row in set(rows)}
    for index, row in enumerate(rows):
        if row[1] and not (code_of(row[1]) or is_currency(row[1])):
            table.problem(
                index, "currency", _("“{text}” is not a currency").format(text=quoted(row[1]))
            )
        elif settled[row] is None:
            table.problem(
                index, "cost", _("is marked with one currency, and its heading or row with another")
            )
    return [settled[row] or "" for row in rows]


def _mark_beside(cell: str) -> str:
    return amount.unit if cell.strip("0123456789.,") and (amount := amount_in(cell)) else ""


def _settled(*marks: str) -> str | None:
    codes = set(filter(None, map(code_of, filter(None, marks))))
    if len(codes) > 1:
        return None
    return codes.pop() if codes else next(filter(None, marks), "")


def currencies_named(table: Table, marks: Iterable[str]) -> set[str]:
    """Those that a price without a code may be in: as other rows are marked, or as in a title,
    `Prices in AUD`.
    """
    numbers = (*range(1, table.heading_row), *(number for number, _words in table.skipped[-20:]))
    rows = (table.sheet.rows[number - 1] for number in numbers)
    text = " ".join(cell for row in rows if sum(map(bool, row)) <= 2 for cell in row)
    remarked = {mark for mark in _NAMED_IN_TEXT.findall(text) if mark not in _CODES_THAT_ARE_WORDS}
    return set(filter(None, map(code_of, remarked.union(marks))))


@dataclass
class Exchange:
    """What the preview has to show and ask about the prices."""

    own: str
    unmarked: str | None = None
    """The currency taken for prices that name none: empty until it is chosen, and None if there are
    none such.
    """
    rates: dict[str, Decimal | None] = field(default_factory=dict)
    includes_tax: bool = False
    notes: list[str] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return self.unmarked == "" or None in self.rates.values()


def read_costs(
    table: Table, own: str, wanted: Collection[int]
) -> tuple[list[Decimal | None], Exchange]:
    """Each row's cost in the company's currency. Only the `wanted` rows are converted and checked."""
    exchange, costs = Exchange(own), list[Decimal | None]([None] * len(table))
    if "cost" not in table:
        return costs, exchange
    amounts, marks = table.decimals("cost"), currency_marks(table)
    priced = {index: amount for index in wanted if (amount := amounts[index]) is not None}
    used = {marks[index] for index in priced}
    if signs := {mark for mark in used if not code_of(mark)}:
        exchange.unmarked = _unmarked_currency(
            table, signs, currencies_named(table, marks), exchange
        )
    codes = {mark: code_of(mark) or exchange.unmarked for mark in used}
    for code in sorted(set(filter(None, codes.values())) - {own}):
        exchange.rates[code] = _rate(table, code, own)
    exchange.includes_tax = not _WITH_TAX.isdisjoint(words_of(table.heading("cost")))
    with_tax = 1 + _tax_pct(table) / 100 if exchange.includes_tax else 1
    exchange.notes += discount_notes(table)
    for index, amount in priced.items():
        code = codes[marks[index]] or ""
        if (rate := Decimal(1) if code == own else exchange.rates.get(code)) is None:
            continue
        if 0 <= (cost := amount * rate / with_tax) < _MOST - 1:
            costs[index] = abs(cost).quantize(
                _CENT, ROUND_HALF_UP
            )  # The catalog keeps two decimals in any currency.
        else:
            table.problem(index, "cost", _("must be at least 0, and have at most 12 digits"))
    return costs, exchange


def discount_notes(table: Table) -> list[str]:
    discounts = [
        heading for heading in table.unused if not _DISCOUNT.isdisjoint(words_of(heading[:100]))
    ]
    note = _("“{discount}” is not taken off: costs are read as they stand in “{cost}”.")
    return [
        note.format(discount=quoted(heading), cost=quoted(table.heading("cost")))
        for heading in discounts[:1]
    ]


def _unmarked_currency(table: Table, signs: set[str], named: set[str], exchange: Exchange) -> str:
    shown = sorted(signs - {""})
    may_be_own = all(
        exchange.own in _SHARED_SIGNS.get(sign.upper().strip("."), "") for sign in shown
    )
    likely = named or ({exchange.own} if may_be_own else set())
    code = code_of(table.choices.answers.get(UNMARKED, "")) or (
        min(likely) if len(likely) == 1 else ""
    )
    if not code:
        _wait_for_answer(
            table, _("does not settle which currency its prices are in: choose it below")
        )
    elif shown:
        note = _(
            "Prices marked “{sign}” are taken as {currency}. Change that if the supplier means "
            "another currency."
        )
        exchange.notes.append(note.format(sign=shown[0], currency=code))
    return code


def _wait_for_answer(table: Table, reason: str) -> None:
    """A problem of no row, since nothing in the file needs correcting."""
    table.problems.append(Problem((), reason))
    table.problem_count += 1


def _answered_number(table: Table, key: str) -> Decimal | None:
    text = table.choices.answers.get(key, "").strip(" %")
    try:
        return parse_number(text) if text else None
    except ValueError as error:
        _wait_for_answer(table, str(error))
        return None


def _rate(table: Table, code: str, own: str) -> Decimal | None:
    rate = _answered_number(table, RATE + code)
    if rate is not None and 0 < rate < 10**6:
        return rate
    reason = _(
        "the prices are in {currency} and the catalog is in {own}: give the exchange rate below"
    )
    _wait_for_answer(table, reason.format(currency=code, own=own))
    return None


def _tax_pct(table: Table) -> Decimal:
    tax_pct = _answered_number(table, TAX)
    if tax_pct is not None and 0 <= tax_pct <= 100:
        return tax_pct
    _wait_for_answer(
        table, _("the prices include tax: give its rate to take it off, or 0 to leave it in")
    )
    return Decimal(0)
