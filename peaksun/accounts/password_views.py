"""A forgotten password, and the page that a password link opens."""

from django import forms
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from .mail import can_send_mail, password_link, send_link
from .models import User
from .users import requested_link, use_link, user_of_link


class ForgottenForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Username or email"),
        max_length=254,
        widget=forms.TextInput({"autocapitalize": "none", "autocomplete": "username"}),
    )


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    can_mail = can_send_mail()
    form = ForgottenForm(request.POST if request.method == "POST" and can_mail else None)
    if not form.is_valid():
        return render(request, "accounts/forgotten.html", {"form": form, "can_mail": can_mail})
    name = form.cleaned_data["name"]
    for user in User.objects.filter(
        Q(username__iexact=name) | Q(email__iexact=name), is_active=True
    ).exclude(email=""):
        if token := requested_link(user=user):
            send_link(user=user, link=password_link(request, token))
    # The same answer for every name, so that it tells nobody who has an account.
    messages.info(
        request,
        _(
            "If that account has an email address, a link is on its way. If none comes, ask an "
            "admin."
        ),
    )
    return redirect("sign-in")


@login_not_required
def set_password(request: HttpRequest, token: str) -> HttpResponse:
    if user := user_of_link(token):
        form = SetPasswordForm(user, request.POST if request.method == "POST" else None)
        form.fields["new_password1"].help_text = _(
            "At least 8 characters, and not a common password."
        )
        form.fields["new_password2"].help_text = ""
        if not form.is_valid():
            return render(request, "accounts/set_password.html", {"form": form, "account": user})
        if use_link(token=token, user=user, password=form.cleaned_data["new_password1"]):
            login(request, user, "django.contrib.auth.backends.ModelBackend")
            messages.success(
                request,
                _("Your password is set. Your username is {name}.").format(name=user.username),
            )
            return redirect("projects")
    return render(request, "accounts/link_spent.html", status=404)
