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

from .forms import PASSWORD_ADVICE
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
    """Email a password link to each active user with the name or address that is typed."""
    can_mail = can_send_mail()
    form = ForgottenForm(request.POST if request.method == "POST" and can_mail else None)
    if not form.is_valid():
        return render(request, "accounts/forgotten.html", {"form": form, "can_mail": can_mail})
    name = form.cleaned_data["name"]
    has_this_name = Q(username__iexact=name) | Q(email__iexact=name)
    for user in User.objects.filter(has_this_name, is_active=True).exclude(email=""):
        token = requested_link(user=user)
        if token:
            send_link(user=user, link=password_link(request, token))
    # Every name gets the same answer, so that it tells nobody who has an account.
    answer = _(
        "If that account has an email address, a link is on its way. If none comes, ask an admin."
    )
    messages.info(request, answer)
    return redirect("sign-in")


@login_not_required
def set_password(request: HttpRequest, token: str) -> HttpResponse:
    """Let the holder of a password link choose a password, and sign them in."""
    user = user_of_link(token)
    if user is None:
        return _link_spent(request)
    form = SetPasswordForm(user, request.POST if request.method == "POST" else None)
    form.fields["new_password1"].help_text = PASSWORD_ADVICE
    form.fields["new_password2"].help_text = ""
    if not form.is_valid():
        return render(request, "accounts/set_password.html", {"form": form, "account": user})
    if not use_link(token=token, user=user, password=form.cleaned_data["new_password1"]):
        return _link_spent(request)
    login(request, user, "django.contrib.auth.backends.ModelBackend")
    done = _("Your password is set. Your username is {name}.")
    messages.success(request, done.format(name=user.username))
    return redirect("projects")


def _link_spent(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/link_spent.html", status=404)
