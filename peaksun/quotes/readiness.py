"""What stands between a draft and an issued quotation."""

import hashlib
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from peaksun.designs.designer import Designer
from peaksun.designs.subjects import step_for_subject
from peaksun.engine.design import Design
from peaksun.engine.working import Check

from .content import Content, Offer
from .models import NamedTariff
from .offered_systems import OfferedSystems
from .side_by_side import option_name

OPTIONS = "step-options"
OPTION_COSTS = "project-option-costs"


@dataclass(frozen=True)
class Hindrance:
    message: str
    url_name: str
    """The page that mends it."""

    @property
    def key(self) -> str:
        """So that a tick stands for these very words."""
        return hashlib.sha256(self.message.encode()).hexdigest()[:12]


def _of_check(check: Check) -> Hindrance:
    return Hindrance(check.message, f"step-{step_for_subject(check.subject)}")


def _named(offer: Offer, number: int, message: str, url_name: str) -> Hindrance:
    return Hindrance(f"{option_name(offer, number)}. {message}", url_name)


def _too_small(offer: Offer) -> str:
    """A size must have the support of the guideline or of the simulation."""
    if offer.is_below_guideline and offer.shortfall:
        verdict = _(
            "The system is smaller than the guideline's, and misses its reliability target."
        )
        return f"{verdict} {offer.shortfall}"
    if offer.below_guideline and offer.outlook is None:
        return _("The system is smaller than the guideline's, and can no longer be simulated.")
    return ""


def blockers(content: Content) -> list[Hindrance]:
    found = list(map(_of_check, content.errors))
    if message := _too_small(content):
        found.append(Hindrance(message, OPTIONS))
    if samples := sum(line.is_sample for line in content.price.lines):
        message = ngettext(
            "There are sample prices on {count} line.",
            "There are sample prices on {count} lines.",
            samples,
        )
        found.append(Hindrance(message.format(count=samples), "project-costs"))
    own = {line.description for line in content.price.lines if line.is_sample}
    for number, offer in enumerate(content.alternatives, 2):
        found += [
            _named(offer, number, e.message, OPTIONS)
            for e in offer.errors
            if e not in content.errors
        ]
        if message := _too_small(offer):
            found.append(_named(offer, number, message, OPTIONS))
        if names := [
            line.description
            for line in offer.price.lines
            if line.is_sample and line.description not in own
        ]:
            message = _("It has sample prices for: {items}.").format(items="; ".join(names))
            found.append(_named(offer, number, message, OPTION_COSTS))
    return found


def _is_unchecked_voltage(check: Check) -> bool:
    """Of the checks that were not made, this is the one that destroys equipment."""
    return check.level == "note" and check.code in ("string-layout", "string-max-voltage")


def _cautions_of(offer: Offer, design: Design, designer: Designer) -> list[Hindrance]:
    found = [
        _of_check(check)
        for check in offer.checks
        if check.level == "warning" or _is_unchecked_voltage(check)
    ]
    for name in designer.rerated(design):
        message = _(
            "The catalog's ratings for the {name} have changed, and the checks here use the old "
            "ones."
        )
        found.append(Hindrance(message.format(name=name), "step-equipment"))
    if offer.outlook and offer.shortfall and not _too_small(offer):
        found.append(Hindrance(f"{offer.shortfall} {offer.outlook.sentences[0]}", OPTIONS))
    found += [Hindrance(message, "project-price") for message in offer.price.stale_edits]
    if (offer.price.margin or 0) < 0:
        found.append(Hindrance(_("The price is below the company's cost."), "project-price"))
    return found


def cautions(
    content: Content, design: Design, designer: Designer, offered: OfferedSystems | None = None
) -> list[Hindrance]:
    """Each must be acknowledged."""
    own = _cautions_of(content, design, designer)
    found = list(own)
    if design.system != "off-grid" and content.savings and content.savings.money is None:
        found.append(
            Hindrance(
                _("No tariff is given, so the quotation shows no saving in money."), "project-money"
            )
        )
    if (tariff := design.savings.tariff) and design.system != "off-grid":
        listed = NamedTariff.objects.filter(name=tariff.name).first()
        if listed and listed.tariff != tariff:
            message = _("The tariff “{name}” has changed, and the saving uses the old one.").format(
                name=listed
            )
            found.append(Hindrance(message, "project-money"))
    if offered:
        for number, (offer, entry) in enumerate(
            zip(content.alternatives, offered.entries[1:], strict=True), 2
        ):
            theirs = _cautions_of(offer, entry.sizing.design, designer)
            found += [
                _named(offer, number, each.message, OPTIONS) for each in theirs if each not in own
            ]
        found += [Hindrance(reason, OPTIONS) for reason in offered.left_out.values()]
    return found
