from http import HTTPStatus
from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import UserChangeForm
from django.contrib.auth.models import Group
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from .access import user_of
from .conflicts import ConflictCheckedForm
from .history import Action, Change, record, record_many
from .models import User
from .users import access_of, set_access
from .views import admin_sign_in

admin.site.site_header = admin.site.site_title = "Peaksun"
admin.site.index_title = _("Catalog, sites and users")
admin.site.unregister(Group)
admin.site.login = admin_sign_in  # type: ignore[method-assign]


class UserForm(ConflictCheckedForm, UserChangeForm[User]):
    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        namesakes = User.objects.filter(username__iexact=username).exclude(pk=self.instance.pk)
        if username != self.instance.username and namesakes.exists():
            raise self.instance.unique_error_message(User, ["username"])
        return username


@admin.register(User)
class PeaksunUserAdmin(UserAdmin[User]):
    """Two roles only, so Django's groups and permissions stay out of sight."""

    form = UserForm
    list_display = ["username", "first_name", "last_name", "email", "role", "is_active"]
    list_filter = ["is_active"]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    "username",
                    "password",
                    "first_name",
                    "last_name",
                    "email",
                    "seen_version",
                ]
            },
        ),
        (_("Access"), {"fields": ["is_active", "is_superuser"]}),
    ]

    @admin.display(description=_("role"), ordering="is_superuser")
    def role(self, user: User) -> str:
        return str(_("Admin") if user.is_admin else _("Installer"))

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "is_superuser":
            kwargs |= {
                "label": _("Admin"),
                "help_text": _("Keeps the catalog, sites and users, and sees every project."),
            }
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> Any:
        # Nobody locks themselves out, so one admin always remains.
        return ["is_active", "is_superuser"] if obj == request.user else []

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return False  # Projects and quotations name their author. Deactivate instead.

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> Any:
        response = super().user_change_password(request, id, form_url)
        if request.method == "POST" and response.status_code == HTTPStatus.FOUND:
            record(
                user=user_of(request),
                action=Action.PASSWORD_SET,
                subject=User.objects.get(pk=id).username,
            )
        return response

    def save_model(self, request: HttpRequest, user: User, form: Any, change: bool) -> None:
        if change:
            set_access(
                user=user, is_active=user.is_active, is_admin=user.is_superuser, by=user_of(request)
            )
            changed = [name for name in ("username", "email") if name in form.changed_data]
            changes = [
                Change(user.username, form.initial[name], getattr(user, name)) for name in changed
            ]
            record_many(user=user_of(request), action=Action.USER_RENAMED, changes=changes)
        super().save_model(request, user, form, change)
        if not change:
            record(
                user=user_of(request),
                action=Action.USER_CHANGED,
                subject=user.username,
                after=access_of(user),
            )
