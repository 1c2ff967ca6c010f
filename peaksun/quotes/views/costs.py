"""One screen on which an admin sets or confirms all of a project's costs."""

from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.core.validators import DecimalValidator, MinValueValidator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from peaksun.accounts.access import require_admin
from peaksun.designs.models import Project
from peaksun.designs.projects import StaleProjectError
from peaksun.designs.views import project_for
from peaksun.designs.wizard.pages import seen_revision
from peaksun.tabular.fields import DecimalField

from ..costs import catalog_row, set_costs
from ..price import Line
from ..pricing import Rates, catalog_lines


class CostsForm(forms.Form):
    def __init__(self, data: Any, *, lines: list[Line]) -> None:
        super().__init__(data)
        self.lines = lines
        for line in lines:
            validators = [MinValueValidator(Decimal(0)), DecimalValidator(14, 2)]
            self.fields[line.key] = DecimalField(
                line.description, required=True, initial=line.unit_cost, validators=validators
            )
            self.fields[line.key].widget.attrs["id"] = f"cost-{len(self.fields)}"

    def rows(self) -> list[tuple[Line, forms.BoundField]]:
        return [(line, self[line.key]) for line in self.lines]


def _at_catalog_cost(line: Line, project: Project) -> Line:
    """The project's copy may be old, and confirming it must not undo a price set in the catalog since."""
    listed = line.section == "equipment" and catalog_row(line.key, getattr(project.design, line.key)).first()
    return line.but(unit_cost=listed.cost, is_sample=listed.price_is_sample) if listed else line


def view(request: HttpRequest, pk: int) -> HttpResponse:
    require_admin(request)
    project, rates = project_for(request, pk), Rates.current()
    if not project.bill:
        return redirect(project)
    lines = [_at_catalog_cost(line, project) for line in catalog_lines(project.design, project.bill, rates)]
    form, revision = (CostsForm(request.POST if request.method == "POST" else None, lines=lines), project.revision)
    if form.is_bound and seen_revision(request, project) != revision:
        messages.error(request, "The project changed after you opened this page. Check each line, then save again.")
    elif form.is_valid():
        try:
            set_costs(project=project, costs=form.cleaned_data, seen_revision=revision)
            messages.success(request, "The costs are saved in the catalog and in this project.")
            return redirect("step-quotation", pk)
        except StaleProjectError:
            messages.error(request, "The project was changed elsewhere just now. Save again.")
    context = {"project": project, "form": form, "revision": revision, "company": rates.company}
    return render(request, "quotes/costs.html", context)
