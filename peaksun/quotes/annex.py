"""The drawings, survey and advice of the engineering report.

They are slow to make, so pages do without.
"""

from peaksun.designs.designer import Designer
from peaksun.designs.rates import Rates
from peaksun.engine.design.checklist import ITEMS
from peaksun.engine.design.labels import FINDINGS
from peaksun.engine.drawings.sheets import all_drawings
from peaksun.engine.sizing import Sizing

from .advice import priced_advice
from .content import Annex, Content, SurveyLine
from .offered_systems import offered_systems


def with_annex(content: Content, sizing: Sizing, rates: Rates) -> Content:
    survey = sizing.design.survey
    annex = Annex(
        drawings=tuple(all_drawings(sizing, rates.company.imperial_units)),
        survey=tuple(
            SurveyLine(
                item=ITEMS[found.item], status=FINDINGS.get(found.status or "", ""), note=found.note
            )
            for found in survey.findings
        ),
        imperial_units=rates.company.imperial_units,
        survey_notes=survey.notes,
        advice=tuple(priced_advice(sizing.design, rates, Designer())),
    )
    others = offered_systems(sizing, Designer()).entries[1:]
    alternatives = tuple(
        offer.but(
            annex=Annex(drawings=tuple(all_drawings(entry.sizing, rates.company.imperial_units)))
        )
        for offer, entry in zip(content.alternatives, others, strict=False)
    )
    return content.but(annex=annex, alternatives=alternatives)
