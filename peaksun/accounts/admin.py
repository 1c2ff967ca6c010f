"""The admin site's titles and sign-in, and its pages of users."""

from http import HTTPStatus
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import UserChangeForm
from django.contrib.auth.models import Group
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from .access import user_of
from .conflicts import ConflictCheckedForm
from .history import Action, Change, record, record_many
from .models import User
from .users import access_of, set_access
from .views import admin_sign_in

_PROFILE_FIELDS = ("username", "password", "first_name", "last_name", "email", "seen_version")
_ACCESS_FIELDS = ("is_active", "is_superuser")

admin.site.site_header = "Peaksun"
admin.site.site_title = "Peaksun"
admin.site.index_title = _("Catalog, sites and users")
admin.site.unregister(Group)
admin.site.login = admin_sign_in  # type: ignore[method-assign]


class UserForm(ConflictCheckedForm, UserChangeForm[User]):
    def clean_username(self) -> str:
        """Refuse a new name that differs from another user's only in capitals."""
        username: str = self.cleaned_data["username"]
        namesakes = User.objects.filter(username__iexact=username).exclude(pk=self.instance.pk)
        if username != self.instance.username and namesakes.exists():
            raise self.instance.unique_error_message(User, ["username"])
        return username


@admin.register(User)
class PeaksunUserAdmin(UserAdmin[User]):
    """Peaksun has only two roles, so Django's groups and permissions are not shown."""

    form = UserForm
    list_display = ["username", "first_name", "last_name", "email", "role", "is_active"]
    list_filter = ["is_active"]
    fieldsets = [
        (None, {"fields": [*_PROFILE_FIELDS]}),
        (_("Access"), {"fields": [*_ACCESS_FIELDS]}),
    ]

    @admin.display(description=_("role"), ordering="is_superuser")
    def role(self, user: User) -> str:
        return str(_("Admin") if user.is_admin else _("Installer"))

    def formfield_for_dbfield(
        self, db_field: "models.Field[object, object]", request: HttpRequest, **kwargs: Any
    ) -> forms.Field | None:
        """Show Django's superuser flag as the admin role."""
        if db_field.name == "is_superuser":
            kwargs |= {
                "label": _("Admin"),
                "help_text": _("Keeps the catalog, sites and users, and sees every project."),
            }
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> list[str]:
        """Nobody may change their own access, so one admin always remains."""
        return list(_ACCESS_FIELDS) if obj == request.user else []

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return False  # Projects and quotations name their author. Deactivate instead.

    def user_change_password(
        self, request: HttpRequest, id: str, form_url: str = ""
    ) -> HttpResponse:
        """Django's page, with a line in the history when a password is set."""
        response = super().user_change_password(request, id, form_url)
        if request.method == "POST" and response.status_code == HTTPStatus.FOUND:
            username = User.objects.get(pk=id).username
            record(user=user_of(request), action=Action.PASSWORD_SET, subject=username)
        return response

    def save_model(
        self, request: HttpRequest, user: User, form: forms.ModelForm[User], change: bool
    ) -> None:
        """Save the user, and record their access and any new name or address in the history."""
        by = user_of(request)
        if not change:
            super().save_model(request, user, form, change)
            record(
                user=by, action=Action.USER_CHANGED, subject=user.username, after=access_of(user)
            )
            return
        set_access(user=user, is_active=user.is_active, is_admin=user.is_superuser, by=by)
        renamings = [
            Change(user.username, form.initial[name], getattr(user, name))
            for name in ("username", "email")
            if name in form.changed_data
        ]
        record_many(user=by, action=Action.USER_RENAMED, changes=renamings)
        super().save_model(request, user, form, change)
