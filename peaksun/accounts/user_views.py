"""The admins' page of users."""

from urllib.parse import urlsplit

from django import forms
from django.contrib import messages
from django.db import IntegrityError
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from . import users
from .access import require_admin
from .mail import can_send_mail, password_link, send_link
from .models import User


class InviteForm(forms.ModelForm[User]):
    """A new user's details. They choose their own password, by a link."""

    class Meta:
        model = User
        fields = ["first_name", "last_name", "username", "email", "is_superuser"]
        labels = {"is_superuser": gettext_lazy("Make them an admin")}
        help_texts = {
            "username": gettext_lazy("What they sign in with. No spaces."),
            "email": gettext_lazy("Optional. Needed to reset a password by email."),
            "is_superuser": gettext_lazy(
                "An admin keeps the catalog, sites and users, and sees every project."
            ),
        }
        widgets = {"username": forms.TextInput({"autocapitalize": "none", "autocomplete": "off"})}

    def clean_username(self) -> str:
        username: str = User.normalize_username(self.cleaned_data["username"])
        if User.objects.filter(username__iexact=username).exists():
            raise forms.ValidationError(_name_taken())
        return username


def _name_taken() -> str:
    return _("That username is in the list already. If its link was lost, make a new one there.")


def user_list(request: HttpRequest) -> HttpResponse:
    """List the users, and invite a new one."""
    admin = require_admin(request)
    form = InviteForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            return _deliver(request, form.instance, users.invite(user=form.instance, by=admin))
        except IntegrityError:
            form.add_error("username", _name_taken())
    projects = Count("projects", filter=Q(projects__erased_at=None))
    accounts = User.objects.annotate(project_count=projects).order_by("-is_active", "username")
    context = {
        "form": form,
        "accounts": accounts,
        "locked": users.locked_usernames(),
        "can_mail": can_send_mail(),
    }
    return render(request, "accounts/users.html", context)


def _deliver(request: HttpRequest, user: User, token: str) -> HttpResponse:
    """Email a password link if possible, and show it in this response, so that it is not stored."""
    link = password_link(request, token)
    can_mail = bool(user.email) and can_send_mail()
    context = {
        "account": user,
        "link": link,
        "link_is_local": urlsplit(link).hostname in ("127.0.0.1", "localhost", "::1"),
        "days": users.link_life(user).days,
        "tried_mail": can_mail,
        "mailed": can_mail and send_link(user=user, link=link),
    }
    return render(request, "accounts/link.html", context)


@require_POST
def new_link(request: HttpRequest, user_pk: int) -> HttpResponse:
    """Make a password link for a user, in place of their earlier ones."""
    admin = require_admin(request)
    user = get_object_or_404(User, pk=user_pk, is_active=True)
    return _deliver(request, user, users.hand_over_link(user=user, by=admin))


@require_POST
def set_active(request: HttpRequest, user_pk: int, is_active: bool) -> HttpResponse:
    """Deactivate or reactivate another user."""
    admin = require_admin(request)
    user = get_object_or_404(User, pk=user_pk)
    if user == admin:
        messages.error(request, _("You cannot change your own access. Ask another admin."))
        return redirect("users")
    users.set_access(user=user, is_active=is_active, is_admin=user.is_admin, by=admin)
    if is_active:
        done = _("{name} can sign in again.")
    else:
        done = _("{name} is signed out and deactivated. Their projects stay.")
    messages.success(request, done.format(name=user.display_name))
    return redirect("users")


@require_POST
def unlock(request: HttpRequest, user_pk: int) -> HttpResponse:
    """End a user's lockout after too many failed sign-ins."""
    require_admin(request)
    user = get_object_or_404(User, pk=user_pk)
    users.unlock(user=user)
    messages.success(request, _("{name} can try to sign in again.").format(name=user.display_name))
    return redirect("users")
