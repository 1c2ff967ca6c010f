"""An option's price, told as its differences from the first option's."""

from django.utils.translation import gettext as _

from .price import SECTION_TITLES, Line, Price


def against(price: Price, first: Price) -> Price:
    """The same totals, with each section's unchanged lines gathered into one. Equipment is always listed."""
    lines: list[Line] = []
    for section in SECTION_TITLES:
        own = [line for line in price.lines if line.section == section]
        same = [line for line in own if line in first.lines and section != "equipment"]
        if len(same) < 2:
            lines += own
            continue
        names, amount = "; ".join(line.description for line in same), sum(line.amount for line in same)
        gathered = {"description": _("As in option 1: {items}").format(items=names), "unit_price": amount}
        lines += [line for line in own if line not in same]
        lines.append(Line.parse({"key": section, "section": section, "quantity": 1, "amount": amount} | gathered))
    return price.but(lines=tuple(lines))
