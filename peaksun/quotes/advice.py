"""What a change of appliances would take off the price."""

from decimal import Decimal

from django.utils.translation import gettext as _

from peaksun.designs.designer import Designer
from peaksun.designs.rates import Rates
from peaksun.engine.design import Design
from peaksun.engine.design.labels import energy
from peaksun.engine.money.pricing import price_design
from peaksun.engine.selection import reopen
from peaksun.engine.sizing.loads.efficiency import efficiency_advice


def priced_advice(design: Design, rates: Rates, designer: Designer) -> list[str]:
    """Each change is designed afresh and set against the present loads designed afresh, so only it
    differs.
    """
    advice = efficiency_advice(design)
    before = _total(reopen(design), rates, designer) if advice else None
    lines = []
    for each in advice:
        after = _total(reopen(design).but(loads=each.loads_after), rates, designer)
        saving = before - after if before is not None and after is not None else Decimal(0)
        words = _("{change}. It would save {energy} a day.")
        if saving > 0:
            words = _(
                "{change}. It would save {energy} a day, and take about {amount} off the price."
            )
        amount = rates.company.money.format(saving)
        lines.append(words.format(change=each.summary, energy=energy(each.saved_wh), amount=amount))
    return lines


def _total(design: Design, rates: Rates, designer: Designer) -> Decimal | None:
    evaluation = designer.complete(design)
    bill = evaluation.bill
    return price_design(evaluation.design, bill, rates).total if bill and bill.is_complete else None
