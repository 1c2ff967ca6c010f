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
    """A sentence for each change of appliances, with the energy and the money that it saves.

    The present loads and the changed ones are both designed afresh, so that only the loads differ.
    """
    advice = efficiency_advice(design)
    if not advice:
        return []
    reopened = reopen(design)
    total_before = _total(reopened, rates, designer)
    sentences = []
    for change in advice:
        total_after = _total(reopened.but(loads=change.loads_after), rates, designer)
        saving = Decimal(0)
        if total_before is not None and total_after is not None:
            saving = total_before - total_after
        if saving > 0:
            words = _(
                "{change}. It would save {energy} a day, and take about {amount} off the price."
            )
        else:
            words = _("{change}. It would save {energy} a day.")
        amount = rates.company.money.format(saving)
        saved_energy = energy(change.saved_wh)
        sentences.append(words.format(change=change.summary, energy=saved_energy, amount=amount))
    return sentences


def _total(design: Design, rates: Rates, designer: Designer) -> Decimal | None:
    """None when the catalog cannot complete the design."""
    evaluation = designer.complete(design)
    bill = evaluation.bill
    if bill is None or not bill.is_complete:
        return None
    return price_design(evaluation.design, bill, rates).total
