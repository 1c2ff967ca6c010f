"""What stands between a draft and an issued quotation."""

import hashlib
from dataclasses import dataclass

from peaksun.designs.document import Design
from peaksun.designs.sizing.working import Check, count_of
from peaksun.designs.wizard.steps import step_for_subject
from peaksun.designs.workbench import Workbench

from .content import Content


@dataclass(frozen=True)
class Obstacle:
    message: str
    url_name: str
    """The page that mends it."""

    @property
    def key(self) -> str:
        """So that a tick stands for these very words."""
        return hashlib.sha256(self.message.encode()).hexdigest()[:12]


def _of_check(check: Check) -> Obstacle:
    return Obstacle(check.message, f"step-{step_for_subject(check.subject)}")


def blockers(content: Content) -> list[Obstacle]:
    found = list(map(_of_check, content.errors))
    if samples := sum(line.is_sample for line in content.price.lines):
        found.append(Obstacle(f"There are sample prices on {count_of(samples, 'line')}.", "project-costs"))
    return found


def _is_unchecked_voltage(check: Check) -> bool:
    """Of the checks that were not made, this is the one that destroys equipment."""
    return check.level == "note" and check.code in ("string-layout", "string-max-voltage")


def cautions(content: Content, design: Design, bench: Workbench) -> list[Obstacle]:
    """Each must be acknowledged."""
    found = [_of_check(check) for check in content.checks if check.level == "warning" or _is_unchecked_voltage(check)]
    for name in bench.rerated(design):
        message = f"The catalog's ratings for the {name} have changed, and the checks here use the old ones."
        found.append(Obstacle(message, "step-equipment"))
    found += [Obstacle(message, "project-price") for message in content.price.stale_edits]
    if (content.price.margin or 0) < 0:
        found.append(Obstacle("The price is below the company's cost.", "project-price"))
    if design.system != "off-grid" and content.savings and content.savings.money is None:
        found.append(Obstacle("No tariff is given, so the quotation shows no saving in money.", "project-price"))
    return found
