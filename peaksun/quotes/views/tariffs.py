"""The company's list of tariffs."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET, require_POST

from peaksun.accounts.access import require_admin, user_of
from peaksun.accounts.models import Company

from ..economics import is_foreign, usual_tariff
from ..models import NamedTariff
from ..named_tariffs import TariffNotSavedError, delete_tariff, in_words, save_tariff
from ..tariff_form import TariffForm


class NameForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), max_length=200, help_text=_("The utility and the class of customer.")
    )
    is_default = forms.BooleanField(
        label=_("Use it for every project that has no tariff of its own"), required=False
    )

    def __init__(self, data: Any, *, named: NamedTariff | None) -> None:
        self.others = NamedTariff.objects.exclude(pk=named.pk if named else 0)
        initial = (
            {"name": named.name, "is_default": named.is_default}
            if named
            else {"is_default": not self.others}
        )
        super().__init__(data, initial=initial, label_suffix="")

    def clean_name(self) -> str:
        name = " ".join(self.cleaned_data["name"].split())
        if not name.isprintable():
            raise forms.ValidationError(_("Must not hold control characters."))
        if name.casefold() in {other.name.casefold() for other in self.others}:
            raise forms.ValidationError(_("Another tariff has this name."))
        return name


@require_GET
def view(request: HttpRequest) -> HttpResponse:
    require_admin(request)
    company = Company.current()
    rows = [
        (t, in_words(t.tariff, company), is_foreign(t.tariff, company))
        for t in NamedTariff.objects.all()
    ]
    usual = usual_tariff(company)
    context = {"rows": rows, "usual": usual, "usual_words": usual and in_words(usual, company)}
    return render(request, "quotes/tariffs.html", context)


def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    require_admin(request)
    named, company = (
        None if pk is None else get_object_or_404(NamedTariff, pk=pk),
        Company.current(),
    )
    posted = request.POST if request.method == "POST" else None
    form = NameForm(posted, named=named)
    prices = TariffForm(posted, saved=named.tariff if named else None, currency=company.currency)
    seen_revision = (
        request.POST.get("revision", "") if posted else str(named.revision if named else "")
    )
    tariff = (
        prices.tariff(form.cleaned_data["name"] if form.is_valid() else "")
        if prices.is_bound
        else None
    )
    if tariff and form.is_valid():
        try:
            is_default, user = form.cleaned_data["is_default"], user_of(request)
            save_tariff(
                named=named,
                tariff=tariff,
                is_default=is_default,
                seen_revision=seen_revision,
                by=user,
            )
            messages.success(request, _("The tariff “{name}” is saved.").format(name=tariff.name))
            return redirect("tariffs")
        except TariffNotSavedError as error:
            messages.error(request, str(error))
            seen_revision = str(named.revision if named else "")
    context = {
        "named": named,
        "form": form,
        "prices": prices,
        "revision": seen_revision,
        "company": company,
    }
    return render(request, "quotes/tariff.html", context)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    require_admin(request)
    if named := NamedTariff.objects.filter(pk=pk).first():
        delete_tariff(named=named, by=user_of(request))
        messages.success(
            request,
            _("“{name}” is deleted. Projects that chose it keep their copy.").format(name=named),
        )
    return redirect("tariffs")
