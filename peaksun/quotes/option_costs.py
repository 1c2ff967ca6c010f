"""Setting or confirming the costs that only a project's options rest on."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from django.db import transaction

from peaksun.accounts.models import Company, User
from peaksun.catalog.models import CostRule, WiringPart
from peaksun.catalog.price_history import confirm_costs
from peaksun.designs.designer import Designer
from peaksun.designs.models import Project
from peaksun.designs.projects import save_design
from peaksun.designs.rates import Rates
from peaksun.engine.design import Option
from peaksun.engine.money.bill_of_materials import BillOfMaterials
from peaksun.engine.money.lines import catalog_lines
from peaksun.engine.money.price import Line

from .costs import catalog_row
from .offered_systems import offered_systems


@dataclass(frozen=True)
class Unconfirmed:
    line: Line
    options: list[int]
    """The places in `design.options` that use it."""


def unconfirmed_costs(project: Project, rates: Rates) -> dict[str, Unconfirmed]:
    """By description. The design's own lines are confirmed on its own page."""
    designer = Designer()
    if not (sizing := designer.evaluate(project.design).sizing):
        return {}
    own = {
        line.description for line in catalog_lines(sizing.design, BillOfMaterials.of(sizing), rates)
    }
    found: dict[str, Unconfirmed] = {}
    for entry in offered_systems(sizing, designer).entries:
        for line in catalog_lines(entry.sizing.design, BillOfMaterials.of(entry.sizing), rates):
            if line.is_sample and line.description not in own and entry.index is not None:
                found.setdefault(line.description, Unconfirmed(line, [])).options.append(
                    entry.index
                )
    return found


@transaction.atomic
def set_option_costs(
    *, project: Project, costs: Mapping[str, Decimal], seen_revision: int, by: User
) -> None:
    """`costs` is by description.

    The catalog takes them, and so do the options, whose items it may not list.
    """
    options = list(project.design.options)
    for description, unconfirmed in unconfirmed_costs(project, Rates.current()).items():
        if (cost := costs.get(description)) is None:
            continue
        line = unconfirmed.line
        if line.section == "equipment":
            rows = catalog_row(
                line.key, getattr(options[unconfirmed.options[0]].equipment, line.key)
            )
            for index in unconfirmed.options:
                options[index] = _at_cost(options[index], line.key, cost)
        else:
            rows = (WiringPart if line.key.startswith("part:") else CostRule).objects.filter(
                name=description
            )
        confirm_costs(items=rows, by=by, cost=cost, project_id=project.pk)
    evaluation = Designer().evaluate(project.design.but(options=tuple(options)))
    save_design(project=project, evaluation=evaluation, seen_revision=seen_revision, by=by)


def _at_cost(option: Option, slot: str, cost: Decimal) -> Option:
    item = getattr(option.equipment, slot).but(
        cost=cost, currency=Company.current().currency, price_is_sample=False
    )
    return option.but(equipment=option.equipment.but(**{slot: item}))
