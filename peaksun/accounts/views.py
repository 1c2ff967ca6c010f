import base64
from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from .access import require_admin
from .forms import CompanyForm, SetupForm
from .models import Company, SetupLink
from .setup import complete_setup, needs_setup


class SignInView(LoginView):
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"needs_setup": needs_setup()}


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not (needs_setup() and SetupLink.matching(token).exists()):
        return render(request, "accounts/setup_spent.html", status=404)
    form = SetupForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/setup.html", {"form": form})
    admin = form.save(commit=False)
    company = {name: form.cleaned_data[name] for name in ("company_name", "currency", "time_zone")}
    if complete_setup(token=token, admin=admin, **company):
        login(request, admin)
    return redirect("projects")


def company(request: HttpRequest) -> HttpResponse:
    require_admin(request)
    form = CompanyForm(
        request.POST if request.method == "POST" else None, request.FILES or None, instance=Company.current()
    )
    if form.is_valid():
        form.save()
        messages.success(request, "The company's settings are saved.")
        return redirect("company")
    logo = base64.b64encode(form.instance.logo_png).decode()
    return render(request, "accounts/company.html", {"form": form, "logo": logo})
