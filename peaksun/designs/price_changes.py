"""What an edit did to a project's price, for the history."""

from decimal import Decimal

from peaksun.accounts.history import Change
from peaksun.engine.design import Pricing
from peaksun.engine.phrases import plain


def price_changes(old: Pricing, new: Pricing) -> list[Change]:
    before, after = _terms(old), _terms(new)
    return [
        Change(name, before.get(name), after.get(name))
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def _terms(pricing: Pricing) -> dict[str, str]:
    terms = {"Whole price": _line(None, None, pricing.discount_pct)}
    terms |= {
        edit.item: _line(edit.quantity, edit.unit_price, edit.discount_pct)
        for edit in pricing.edits
    }
    # By number, because a description is free text and may name the customer.
    for number, extra in enumerate(pricing.extra_lines, 1):
        terms[f"Added line {number}"] = _line(extra.quantity, extra.unit_price, extra.discount_pct)
    return {name: text for name, text in terms.items() if text}


def _line(
    quantity: Decimal | None, unit_price: Decimal | None, discount_pct: Decimal | None
) -> str:
    parts = {"{} ×": quantity, "{} each": unit_price, "−{}%": discount_pct}
    return " ".join(form.format(plain(value)) for form, value in parts.items() if value is not None)
