"""What stands between a draft and an issued quotation."""

from dataclasses import dataclass

from peaksun.designs.document import Design
from peaksun.designs.sizing.working import count_of
from peaksun.designs.wizard.steps import step_for_subject

from .content import Content


@dataclass(frozen=True)
class Obstacle:
    message: str
    url_name: str
    """The page that mends it."""


def blockers(content: Content) -> list[Obstacle]:
    found = [Obstacle(check.message, f"step-{step_for_subject(check.subject)}") for check in content.errors]
    if samples := sum(line.is_sample for line in content.price.lines):
        found.append(Obstacle(f"There are sample prices on {count_of(samples, 'line')}.", "project-costs"))
    return found


def cautions(content: Content, design: Design) -> list[Obstacle]:
    """Each must be acknowledged."""
    warnings = [check for check in content.checks if check.level == "warning"]
    found = [Obstacle(check.message, f"step-{step_for_subject(check.subject)}") for check in warnings]
    found += [Obstacle(message, "project-price") for message in content.price.stale_edits]
    if (content.price.margin or 0) < 0:
        found.append(Obstacle("The price is below the company's cost.", "project-price"))
    if design.system != "off-grid" and content.savings and content.savings.money is None:
        found.append(Obstacle("No tariff is given, so the quotation shows no saving in money.", "project-price"))
    return found
