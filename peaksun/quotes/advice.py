"""What a change of appliances would take off the price."""

from decimal import Decimal

from peaksun.designs.document import Design
from peaksun.designs.labels import energy
from peaksun.designs.sizing import reopen
from peaksun.designs.sizing.efficiency import efficiency_advice
from peaksun.designs.workbench import Workbench

from .pricing import Rates, price_design


def priced_advice(design: Design, rates: Rates, bench: Workbench) -> list[str]:
    """Each change is designed afresh and set against the present loads designed afresh, so only it differs."""
    advice = efficiency_advice(design)
    before = _total(reopen(design), rates, bench) if advice else None
    lines = []
    for each in advice:
        after = _total(reopen(design).but(loads=each.loads_after), rates, bench)
        saving = before - after if before is not None and after is not None else Decimal(0)
        price = f", and take about {rates.company.money.format(saving)} off the price" if saving > 0 else ""
        lines.append(f"{each.summary}. It would save {energy(each.saved_wh)} a day{price}.")
    return lines


def _total(design: Design, rates: Rates, bench: Workbench) -> Decimal | None:
    evaluation = bench.complete(design)
    bill = evaluation.bill
    return price_design(evaluation.design, bill, rates).total if bill and bill.is_complete else None
