"""The company's settings."""

import base64

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from peaksun.accounts.access import require_admin
from peaksun.accounts.forms import CompanyForm
from peaksun.accounts.models import Company
from peaksun.catalog.stock import flag_every_price


def view(request: HttpRequest) -> HttpResponse:
    require_admin(request)
    form = CompanyForm(
        request.POST if request.method == "POST" else None, request.FILES or None, instance=Company.current()
    )
    if not form.is_valid():
        if request.FILES and "logo" not in form.errors:
            form.add_error("logo", "Choose the logo again: a browser does not keep a file when a form comes back.")
        logo = base64.b64encode(form.instance.logo_png).decode()
        return render(request, "accounts/company.html", {"form": form, "logo": logo})
    with transaction.atomic():
        form.save()
        if "currency" in form.changed_data:
            flag_every_price()
            messages.warning(request, "Nothing was converted, so every cost counts as a sample until it is confirmed.")
    messages.success(request, "The company's settings are saved.")
    return redirect("company")
