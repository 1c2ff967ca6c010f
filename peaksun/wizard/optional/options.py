"""Optional: the search for a cheaper or sturdier design, and adopting or offering what it finds."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET, require_POST

from peaksun.accounts.access import user_of
from peaksun.accounts.middleware import is_htmx
from peaksun.designs.designer import Designer, Evaluation
from peaksun.designs.models import Project
from peaksun.designs.options import adopted, by_the_guideline, is_same_system
from peaksun.designs.projects import StaleProjectError, save_design
from peaksun.engine.design import Design, Option
from peaksun.engine.design.design import MAX_OPTIONS
from peaksun.engine.drawings.search_plot import measure_label, search_plot
from peaksun.engine.money.currency import Currency
from peaksun.engine.phrases import plain
from peaksun.engine.schema import InputError, Problem
from peaksun.engine.simulation import simulate
from peaksun.engine.simulation.search.service import Search, title_of
from peaksun.engine.simulation.search.targets import USUAL_SEARCH_SIZE, max_unmet_pct
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.parts import Part, parts_of
from peaksun.quotes.catalog_search import search_catalog
from peaksun.quotes.costing import Costing
from peaksun.tabular.fields import NumberField
from peaksun.wizard.common.access import project_for
from peaksun.wizard.common.navigation import step_of, step_url, what_to_do
from peaksun.wizard.common.pages import edit_step, render_step, seen_revision
from peaksun.wizard.common.step_form import StepForm


class TargetForm(StepForm):
    step = "options"
    template = "wizard/options.html"
    has_preview = False

    max_unmet_pct = NumberField(
        _("Most energy not supplied (%)"),
        help_text=_("The share of a year's use that may go without power."),
    )
    search_size = NumberField(
        _("Most designs to try"), help_text=_("Up to 5,000. More takes longer.")
    )

    def prepare(self) -> dict[str, Any]:
        self.fields["max_unmet_pct"].widget.attrs["placeholder"] = plain(max_unmet_pct(self.design))
        self.fields["search_size"].widget.attrs["placeholder"] = USUAL_SEARCH_SIZE
        if self.design.system != "off-grid":
            del self.fields["max_unmet_pct"]
        return self.design.control.model_dump()

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        return {"control": self.design.control.as_data() | typed}


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, TargetForm)


@dataclass(frozen=True)
class Card:
    titles: list[str]
    parts: list[Part]
    figures: list[tuple[str, str]]
    sentences: tuple[str, ...]
    is_smaller: bool
    misses_target: bool
    is_current: bool
    is_offered: bool = False
    token: str = ""


def _signer(project: Project) -> signing.Signer:
    """The option travels in the page, so that adopting it needs no second search and the server
    keeps nothing.
    """
    return signing.Signer(salt=f"option of project {project.pk}")


def _card(
    present: Sizing | None, search: Search, index: int, sizing: Sizing, money: Currency, **more: Any
) -> Card:
    flows, economics = search.money, search.money.economics

    def amount(value: float) -> str:
        return money.format(Decimal(value))

    figures = [(gettext("Price"), amount(flows.price[index]))]
    if economics.is_off_grid:
        lifetime = gettext("Cost over {years} years").format(years=economics.life_years)
        figures.append((lifetime, amount(flows.lifetime_cost[index])))
    else:
        figures.append((gettext("Net present value"), amount(flows.npv[index])))
    figures.append(
        (
            measure_label(search),
            f"{search.reliability[index]:,.{2 * (search.measure == 'unmet_pct')}f}",
        )
    )
    return Card(
        parts=[part for part in parts_of(sizing) if part.slot not in sizing.design.existing_slots],
        figures=figures,
        sentences=simulate(sizing, economics.tariff).sentences,
        is_smaller=sizing.is_below_guideline,
        misses_target=not search.meets_target[index],
        is_current=is_same_system(sizing, present),
        **more,
    )


def _found(project: Project, designer: Designer) -> dict[str, Any]:
    design, money = project.design, designer.company.money
    try:
        search = search_catalog(design, designer, Costing.current())
    except InputError as error:
        return {
            "obstacle": what_to_do(error.problems[0]),
            "mend_url": _mend_url(project, error.problems[0]),
        }
    present = designer.evaluate(design).sizing
    offered = [option.but(title="") for option in design.options]
    cards = [
        _card(
            present,
            search,
            pick.index,
            pick.sizing,
            money,
            titles=[title_of(objective, design) for objective in pick.objectives],
            is_offered=pick.option.but(title="") in offered,
            token=_signer(project).sign_object(pick.option.as_data(), compress=True),
        )
        for pick in search.picks
    ]
    return {
        "search": search,
        "cards": cards,
        "shares_aims": any(len(card.titles) > 1 for card in cards),
        "guideline": _card(present, search, 0, search.candidates[0].array, money, titles=[]),
        "drawing": search_plot(search, money.code, max_unmet_pct(design)),
    }


def _mend_url(project: Project, problem: Problem) -> str:
    if problem.location[0] in ("savings", "usage"):
        return reverse("project-money", args=[project.pk], query={"then": "options"})
    return step_url(project, step_of(problem))


@require_GET
def results(request: HttpRequest, pk: int) -> HttpResponse:
    """Asked for by the page once it shows, since it can take a second or two."""
    project, designer = project_for(request, pk), Designer()
    context = _found(project, designer) | {"revision": project.revision}
    if is_htmx(request):
        return render(request, "wizard/options_found.html", context | {"project": project})
    return render_step(
        request,
        project,
        "options",
        "wizard/options_alone.html",
        designer.evaluate(project.design),
        **context,
    )


@require_POST
def choose(request: HttpRequest, pk: int) -> HttpResponse:
    project, designer = project_for(request, pk), Designer()
    try:
        evaluation, done = _chosen(request, project, designer)
        save_design(
            project=project,
            evaluation=evaluation,
            seen_revision=seen_revision(request, project),
            by=user_of(request),
        )
    except (StaleProjectError, signing.BadSignature):
        messages.error(
            request,
            gettext("The project changed after that search, so nothing was saved. Choose again."),
        )
    except InputError as error:
        messages.error(request, error.problems[0].sentence)
    else:
        messages.success(request, done)
        if "adopt" in request.POST or "offer" in request.POST:
            return redirect(step_url(project, "quotation"))
    return redirect(step_url(project, "options"))


def _chosen(request: HttpRequest, project: Project, designer: Designer) -> tuple[Evaluation, str]:
    def option_in(token: str) -> Option:
        return Option.parse(_signer(project).unsign_object(token))

    design: Design | None = project.design
    assert design
    if "guideline" in request.POST:
        return by_the_guideline(design, designer), gettext("The design is the guideline's again.")
    if "withdraw" in request.POST:
        return designer.evaluate(design.but(options=())), gettext(
            "The quotation offers this design alone."
        )
    tokens, done = (
        request.POST.getlist("offered"),
        gettext("The quotation offers the ticked options beside this design."),
    )
    if token := request.POST.get("adopt"):
        design = adopted(design, option := option_in(token))
        tokens = [*tokens, token] if tokens else []
        done = gettext("The design is now the option “{title}”.").format(title=option.title)
    elif not tokens:
        raise InputError.at("", gettext("Tick the options to offer."))
    if design is None:
        raise StaleProjectError
    options = tuple(map(option_in, dict.fromkeys(tokens)))
    own = designer.evaluate(design).sizing
    others = [design.with_option(option) for option in options]
    if (
        sum(
            not is_same_system(own, designer.evaluate(other).sizing if other else None)
            for other in others
        )
        >= MAX_OPTIONS
    ):
        raise InputError.at(
            "",
            gettext("A quotation holds three designs at most. Adopt one of these, or untick one."),
        )
    return designer.evaluate(design.but(options=options)), done
