"""The drawings, survey and advice of the engineering report.

They are slow to make, so pages do without.
"""

from peaksun.designs.designer import Designer
from peaksun.designs.rates import Rates
from peaksun.engine.design import Survey
from peaksun.engine.design.checklist import ITEMS
from peaksun.engine.design.labels import FINDINGS
from peaksun.engine.drawings.sheets import Drawing, all_drawings
from peaksun.engine.sizing import Sizing

from .advice import priced_advice
from .content import Annex, Content, SurveyLine
from .offered_systems import offered_systems


def with_annex(content: Content, sizing: Sizing, rates: Rates) -> Content:
    """The content with its annex. Each other option gets its own drawings, and shares the rest."""
    design = sizing.design
    designer = Designer()
    annex = Annex(
        drawings=_drawings(sizing, rates),
        survey=_survey_lines(design.survey),
        survey_notes=design.survey.notes,
        imperial_units=rates.company.imperial_units,
        advice=tuple(priced_advice(design, rates, designer)),
    )
    others = offered_systems(sizing, designer).entries[1:]
    alternatives = tuple(
        offer.but(annex=Annex(drawings=_drawings(other.sizing, rates)))
        for offer, other in zip(content.alternatives, others, strict=False)
    )
    return content.but(annex=annex, alternatives=alternatives)


def _drawings(sizing: Sizing, rates: Rates) -> tuple[Drawing, ...]:
    return tuple(all_drawings(sizing, rates.company.imperial_units))


def _survey_lines(survey: Survey) -> tuple[SurveyLine, ...]:
    lines = []
    for finding in survey.findings:
        status = FINDINGS.get(finding.status or "", "")
        lines.append(SurveyLine(item=ITEMS[finding.item], status=status, note=finding.note))
    return tuple(lines)
