"""A customer's candidate sites side by side, by JICA's criteria (table 2-2)."""

from collections import Counter

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from peaksun.accounts.access import user_of
from peaksun.accounts.submissions import submission_key
from peaksun.designs.designer import Designer
from peaksun.designs.models import Project
from peaksun.designs.projects import create_project
from peaksun.designs.rates import Rates
from peaksun.engine.design import Array, Survey, labels
from peaksun.engine.design.checklist import ITEMS
from peaksun.engine.quantities.months import annual_mean
from peaksun.engine.selection import reopen
from peaksun.engine.sizing import Sizing
from peaksun.engine.working import show
from peaksun.quotes.compose import compose
from peaksun.quotes.offered_systems import OfferedSystem, OfferedSystems
from peaksun.wizard.common.access import project_for

MOST_COMPARED = 6


def _figures(sizing: Sizing, rates: Rates) -> dict[str, str]:
    content, planes, levels = (
        compose(sizing, rates, offered=OfferedSystems([OfferedSystem("", sizing)], {})),
        sizing.basis.sun.planes,
        Counter(c.level for c in sizing.sheet.checks),
    )
    price, production, savings = content.price, sizing.production, content.savings
    total = price.currency.format(price.total)
    figures = {
        _("Place"): labels.place_of(sizing.design),
        _("System"): content.headline,
        _("Tilt and direction"): "; ".join(
            f"{show(plane.tilt)}° {labels.compass(plane.azimuth)}" for plane in planes
        ),
        _("Mounting"): "; ".join(
            dict.fromkeys(labels.MOUNTINGS[plane.mounting] for plane in planes)
        ),
        _("Sun on the array (kWh/m²/day)"): "; ".join(
            f"{annual_mean(plane.psh):.2f}" for plane in planes
        ),
        _("Lost to shade"): format(dict(production.losses).get(_("Shade"), 0), ".1%")
        if production
        else "",
        _("Energy a year (kWh)"): f"{production.annual_kwh:,.0f}" if production else "",
        _("Price"): _("{price} (sample prices)").format(price=total)
        if price.has_samples
        else total,
        _("Payback (years)"): f"{savings.payback_years:.1f}"
        if savings and savings.payback_years
        else "",
        _("Errors and warnings"): _("{errors} and {warnings}").format(
            errors=levels["error"], warnings=levels["warning"]
        ),
    }
    if production:
        figures[_("Price for each yearly kWh")] = price.currency.format(
            price.total / round(production.annual_kwh + 0.5)
        )
    return figures


def _findings(project: Project) -> dict[str, str]:
    return {
        ITEMS[finding.item]: ": ".join(
            filter(None, (labels.FINDINGS.get(finding.status or ""), finding.note))
        )
        for finding in project.design.survey.findings
    }


@require_GET
def view(request: HttpRequest, pk: int) -> HttpResponse:
    project, designer, rates = project_for(request, pk), Designer(), Rates.current()
    same_customer = Project.visible_to(user_of(request)).filter(
        customer__name__iexact=project.customer.name, archived=False
    )
    projects = [project, *same_customer.exclude(pk=pk)[: MOST_COMPARED - 1]]
    sizings = [designer.evaluate(each.design).sizing for each in projects]
    tables = {
        _("The design"): [
            _figures(sizing, rates) if sizing else {_("System"): _("Unfinished")}
            for sizing in sizings
        ],
        _("The survey"): list(map(_findings, projects)),
    }
    sections = [
        (
            title,
            [
                (name, [column.get(name) or "–" for column in columns])
                for name in dict.fromkeys(n for c in columns for n in c)
            ],
        )
        for title, columns in tables.items()
    ]
    return render(
        request,
        "quotes/compare.html",
        {"project": project, "projects": projects, "sections": sections},
    )


@require_POST
def add_site(request: HttpRequest, pk: int) -> HttpResponse:
    """The same customer and needs, with the roof, shade, cables and survey of the first site left
    behind.
    """
    design = reopen(project_for(request, pk).design)
    site = design.site and design.site.but(obstacles=(), shaded_hours=())
    goal = design.goal.but(fill_areas=False, area_m2=None)
    design = design.but(
        name=_("Another site"),
        site=site,
        arrays=(Array(),),
        cables=None,
        survey=Survey(),
        goal=goal,
    )
    project = create_project(
        owner=user_of(request),
        evaluation=Designer().complete(design),
        creation_key=submission_key(request),
    )
    messages.success(request, _("Give this site a name, then its own roof, shade and survey."))
    return redirect("step-customer", project.pk)
