"""An option that the loads have outgrown since the search found it."""

import pytest

from peaksun.designs.designer import Designer
from peaksun.designs.options import adopted
from peaksun.engine.design import Design, Load
from peaksun.quotes.issuing import CannotIssueError
from peaksun.quotes.readiness import blockers

from ..factories import ProjectFactory
from ..helpers import HOME, draft, issued
from .test_choices import option

TOO_SMALL = "smaller than the guideline's, and misses its reliability target"
SMALL_BATTERY = {
    "assumptions": {"autonomy_days": 3, "oversize_pct": 50},
    "battery": {"chemistry": "lithium", "strings": 1},
}


def lamp(hours):
    return {"name": "Lamp", "watts": 100, "hours": hours}


def project_of(owner, design, hours):
    return ProjectFactory(owner=owner, design=design.but(loads=(Load.parse(lamp(hours)),)))


def objections(content):
    return [each.message for each in blockers(content) if TOO_SMALL in each.message]


def test_an_adopted_option_cannot_be_issued_once_it_runs_short(installer):
    design = Designer().complete(Design.parse(HOME | {"loads": [lamp(5)]})).design
    design = adopted(design, option("Recommended", loads=[lamp(5)], **SMALL_BATTERY))
    enough = draft(project_of(installer, design, 5))
    assert enough.below_guideline and not objections(enough)

    outgrown = project_of(installer, design, 20)
    assert "runs short too often" in draft(outgrown).below_guideline
    with pytest.raises(CannotIssueError, match=TOO_SMALL):
        issued(outgrown)


def test_an_offered_option_that_runs_short_blocks_issuing_and_its_title_says_so(installer):
    options = option("Recommended", loads=[lamp(5)]), option("Most resilient", loads=[lamp(24)] * 2)
    content = draft(project_of(installer, Design.parse(HOME).but(options=options), 20))
    titles = [offer.option_title for offer in content.options]
    assert titles == [
        "Guideline design",
        "Recommended (misses the reliability target)",
        "Most resilient",
    ]
    assert [message[:8] for message in objections(content)] == ["Option 2"]
