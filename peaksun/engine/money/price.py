"""A price and its lines. Totals are sums of rounded lines, so they always add up as printed."""

from decimal import Decimal

from peaksun.engine.design import Section
from peaksun.engine.language import Translated, gettext_noop
from peaksun.engine.schema import Record

from .currency import Currency

SECTION_TITLES: Translated[Section] = Translated(
    {
        "equipment": gettext_noop("Equipment"),
        "materials": gettext_noop("Installation materials"),
        "labour": gettext_noop("Labour"),
        "freight": gettext_noop("Freight"),
    }
)


class Line(Record):
    key: str
    section: Section
    description: str
    unit: str = ""
    quantity: Decimal
    unit_price: Decimal
    discount_pct: Decimal = Decimal(0)
    amount: Decimal
    unit_cost: Decimal | None = None
    is_sample: bool = False
    cost_is_sample: bool = False
    """Stays true when the installer types a price over a sample one."""


class Price(Record):
    currency_code: str
    number_locale: str
    lines: tuple[Line, ...]
    subtotal: Decimal
    discount_pct: Decimal
    discount: Decimal
    tax_name: str
    tax_pct: Decimal
    includes_tax: bool
    """Whether the lines hold the tax already."""
    tax: Decimal
    total: Decimal
    deposit_pct: Decimal
    deposit: Decimal
    cost: Decimal | None = None
    is_complete: bool
    """False while a piece of equipment is still to be chosen."""
    stale_edits: tuple[str, ...] = ()

    @property
    def currency(self) -> Currency:
        return Currency(self.currency_code, self.number_locale)

    @property
    def balance(self) -> Decimal:
        return self.total - self.deposit

    @property
    def has_samples(self) -> bool:
        return any(line.is_sample for line in self.lines)

    @property
    def margin(self) -> Decimal | None:
        return None if self.cost is None else self.total - self.tax - self.cost

    @property
    def margin_pct(self) -> Decimal | None:
        net = self.total - self.tax
        return 100 * self.margin / net if net and self.margin is not None else None

    @property
    def has_sample_costs(self) -> bool:
        return any(line.cost_is_sample for line in self.lines)

    @property
    def has_uncosted_lines(self) -> bool:
        return any(line.unit_cost is None for line in self.lines)

    def sections(self) -> list[tuple[str, list[Line], Decimal]]:
        """Each section that has lines: its title, its lines and their sum."""
        grouped = (
            (title, [x for x in self.lines if x.section == key])
            for key, title in SECTION_TITLES.items()
        )
        return [
            (title, lines, sum((x.amount for x in lines), Decimal(0)))
            for title, lines in grouped
            if lines
        ]

    def without_costs(self) -> "Price":
        return self.but(
            cost=None, stale_edits=(), lines=tuple(line.but(unit_cost=None) for line in self.lines)
        )
