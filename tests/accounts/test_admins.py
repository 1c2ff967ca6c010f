import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client

from peaksun.accounts.models import Event, User
from peaksun.accounts.users import set_access

from ..factories import AdminFactory
from ..helpers import PASSWORD, make_project, submit


def test_two_admins_cannot_deactivate_each_other(admin):
    other = AdminFactory(username="other")
    other_as_signed_in = User.objects.get(pk=other.pk)
    set_access(user=other, is_active=False, is_admin=True, by=admin)
    with pytest.raises(PermissionDenied):
        set_access(user=admin, is_active=False, is_admin=True, by=other_as_signed_in)
    assert User.objects.get(pk=admin.pk).is_active


def test_a_username_has_one_owner_whatever_its_case(as_admin, installer):
    page = submit(
        as_admin, f"/admin/accounts/user/{installer.pk}/change/", "user_form", username="Admin"
    )
    assert "already exists" in page.text
    assert (
        Client().post("/sign-in/", {"username": "Installer", "password": PASSWORD}).status_code
        == 302
    )


def test_passwords_renames_archiving_and_imported_discounts_are_in_the_history(as_admin, installer):
    path, password = f"/admin/accounts/user/{installer.pk}", "another sample passphrase"
    as_admin.post(
        f"{path}/password/",
        {"password1": password, "password2": password, "usable_password": "true"},
    )
    submit(as_admin, f"{path}/change/", "user_form", username="fitter")
    project = make_project(installer, pricing={"discount_pct": 90})
    as_admin.post(f"/projects/{project.pk}/archive/")
    actions = list(Event.objects.order_by("pk").values_list("action", flat=True))
    assert actions == ["password-set", "user-renamed", "project-price", "project-archived"]
