"""One screen on which an admin confirms the costs of a project's options."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from peaksun.accounts.access import require_admin, user_of
from peaksun.designs.projects import StaleProjectError
from peaksun.designs.rates import Rates
from peaksun.quotes.option_costs import set_option_costs, unconfirmed_costs
from peaksun.wizard.common.access import project_for
from peaksun.wizard.common.pages import seen_revision

from .costs import CostsForm


def view(request: HttpRequest, pk: int) -> HttpResponse:
    require_admin(request)
    project, rates = project_for(request, pk), Rates.current()
    lines = [
        each.line.but(key=description)
        for description, each in unconfirmed_costs(project, rates).items()
    ]
    if not lines:
        return redirect("step-quotation", pk)
    form = CostsForm(request.POST if request.method == "POST" else None, lines=lines)
    if form.is_valid():
        try:
            seen = seen_revision(request, project)
            set_option_costs(
                project=project, costs=form.cleaned_data, seen_revision=seen, by=user_of(request)
            )
            messages.success(
                request, _("The costs are saved in the catalog and in this project's options.")
            )
            return redirect("step-quotation", pk)
        except StaleProjectError:
            messages.error(
                request, _("The project changed after you opened this page. Check each line again.")
            )
    context = {
        "project": project,
        "form": form,
        "revision": project.revision,
        "company": rates.company,
    }
    return render(request, "quotes/costs.html", context)
