"""A quotation's options set against each other: in one table, and price by price."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from peaksun.engine.money.price import SECTION_TITLES, Line, Price

from .content import Offer


def option_name(offer: Offer, number: int) -> str:
    return _("Option {number}: {title}").format(number=number, title=offer.option_title)


def side_by_side(options: Sequence[Offer]) -> list[tuple[str, list[str]]]:
    """Each row's label and cells. A row that no option fills is left out."""
    columns = [_column(offer) for offer in options]
    labels = dict.fromkeys(label for column in columns for label in column)
    rows = [(label, [column.get(label, "") for column in columns]) for label in labels]
    return [(label, [cell or "–" for cell in cells]) for label, cells in rows if any(cells)]


def _column(offer: Offer) -> dict[str, str]:
    price, savings, returns, money = offer.price, offer.savings, offer.returns, offer.price.currency
    cells = {
        _("Price"): money.format(price.total),
        _("Deposit"): money.format(price.deposit) if price.deposit and price.balance else "",
        _("Size"): "; ".join(
            " ".join(figure) for figure in offer.key_figures[: -1 if offer.performance else None]
        ),
        **{item.role: f"{item.quantity} × {item.name}" for item in offer.items},
        **dict(offer.outlook.comparable if offer.outlook else ()),
    }
    if savings and savings.money is not None:
        cells[_("Saving in the first year")] = money.format_estimate(savings.money)
        years = savings.payback_years
        cells[_("Pays for itself in")] = (
            _("Never") if years is None else _("{years:.1f} years").format(years=years)
        )
        if returns and years is None:
            cells[_("Pays for itself in")] = _("Not within {years} years").format(
                years=returns.life_years
            )
    if returns:
        cells[_("Net present value")] = money.format_estimate(returns.npv)
        cells[_("Cost of each kWh")] = (
            money.format_rate(returns.cost_per_kwh) if returns.cost_per_kwh else ""
        )
    return cells | {
        _("Smaller than the guideline's"): _("Yes") if offer.is_below_guideline else _("No")
    }


def against(price: Price, first: Price) -> Price:
    """The same totals, with each section's unchanged lines gathered into one.

    Equipment is always listed.
    """
    lines: list[Line] = []
    for section in SECTION_TITLES:
        own = [line for line in price.lines if line.section == section]
        same = [line for line in own if line in first.lines and section != "equipment"]
        if len(same) < 2:
            lines += own
            continue
        names, amount = (
            "; ".join(line.description for line in same),
            sum(line.amount for line in same),
        )
        gathered = {
            "description": _("As in option 1: {items}").format(items=names),
            "unit_price": amount,
        }
        lines += [line for line in own if line not in same]
        lines.append(
            Line.parse(
                {"key": section, "section": section, "quantity": 1, "amount": amount} | gathered
            )
        )
    return price.but(lines=tuple(lines))
