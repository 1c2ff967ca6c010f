import datetime
import io
import re

import pytest
from axes.models import AccessAttempt
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from peaksun.accounts.models import Event, PasswordLink, User

from ..conftest import signed_in
from ..factories import CompanyFactory
from ..helpers import PASSWORD, form_data, submit

NEW = {"new_password1": "another sample passphrase", "new_password2": "another sample passphrase"}


@pytest.fixture
def company(db):
    """In the default time zone."""
    return CompanyFactory(email="office@example.com")


@pytest.fixture
def mail_server(settings, mailoutbox):
    settings.EMAIL_HOST = "127.0.0.1"  # The test runner's outbox takes the mail.
    return mailoutbox


def link_in(text):
    return re.search(r"/password/set/[\w-]+/", text)[0]


def sign_in(username, password=PASSWORD, url="/sign-in/", **request):
    return Client().post(url, {"username": username, "password": password}, **request)


def lock_out(username, url="/sign-in/"):
    assert [sign_in(username, "wrong", url).status_code for _ in range(5)] == [200] * 4 + [429]


def test_an_invitation_is_handed_over_and_works_once(as_admin, client, mailoutbox):
    page = as_admin.post("/users/", {"username": "new", "email": "new@example.com"})
    assert "No email was sent" in page.text
    assert mailoutbox == []
    link = link_in(page.text)
    assert link.split("/")[3] not in str(PasswordLink.objects.values())
    assert "too common" in client.post(link, dict.fromkeys(NEW, "password")).text
    assert client.post(link, NEW, follow=True).context["user"].username == "new"
    assert not User.objects.get(username="new").is_admin
    assert Client().post(link, NEW).status_code == 404


def test_an_invitation_is_emailed_with_the_public_address(as_admin, mail_server, settings):
    settings.PUBLIC_URL = "https://quotes.example.com"
    page = as_admin.post(
        "/users/", {"username": "new", "email": "new@example.com", "is_superuser": "on"}
    )
    assert mail_server[0].to == ["new@example.com"]
    assert f"https://quotes.example.com{link_in(page.text)}\n" in mail_server[0].body
    assert "for 7 days" in mail_server[0].body
    assert User.objects.filter(username="new", is_superuser=True, is_staff=True).exists()


def test_a_failing_mail_server_still_gives_the_link(as_admin, mail_server, monkeypatch):
    def refuse(*arguments):
        raise ConnectionRefusedError

    monkeypatch.setattr("peaksun.accounts.mail.send_mail", refuse)
    page = as_admin.post("/users/", {"username": "new", "email": "new@example.com"})
    assert "did not take the message" in page.text
    assert Client().get(link_in(page.text)).status_code == 200


def test_a_username_is_taken_in_any_case(as_admin, installer):
    assert "in the list already" in as_admin.post("/users/", {"username": "Installer"}).text


@pytest.mark.parametrize(
    "ending", ["replaced", "expired", "password changed", "deactivated and back"]
)
def test_what_ends_a_link(as_admin, installer, client, ending):
    link = link_in(as_admin.post(f"/users/{installer.pk}/link/").text)
    assert client.get(link).status_code == 200
    if ending == "replaced":
        as_admin.post(f"/users/{installer.pk}/link/")
    elif ending == "expired":
        assert PasswordLink.objects.get().expires_at < timezone.now() + datetime.timedelta(days=1)
        PasswordLink.objects.update(expires_at=timezone.now())
    elif ending == "password changed":
        signed_in(installer).post("/password/", NEW | {"old_password": PASSWORD})
    else:
        as_admin.post(f"/users/{installer.pk}/deactivate/")
        as_admin.post(f"/users/{installer.pk}/reactivate/")
    assert client.post(link, NEW).status_code == 404


def test_a_forgotten_password_is_reset_by_email_and_signs_out_elsewhere(
    client, installer, as_installer, mail_server
):
    User.objects.update(email="installer@example.com")
    answers = [
        client.post("/password/forgotten/", {"name": name})
        for name in ("INSTALLER@example.com", "installer", "x")
    ]
    assert {answer.url for answer in answers} == {"/sign-in/"}
    assert len(mail_server) == 1
    client.post(link_in(mail_server[0].body), NEW)
    assert sign_in("installer", NEW["new_password1"]).status_code == 302
    assert as_installer.get("/signed-in/").status_code == 302


def test_without_a_mail_server_the_page_sends_you_to_an_admin(client, installer):
    assert "Ask an admin" in client.post("/password/forgotten/", {"name": "installer"}).text
    assert not PasswordLink.objects.exists()


def test_deactivation_ends_sessions_for_good(as_admin, installer, as_installer):
    as_admin.post(f"/users/{installer.pk}/deactivate/")
    assert sign_in("installer").status_code == 200
    as_admin.post(f"/users/{installer.pk}/reactivate/")
    assert as_installer.get("/signed-in/").status_code == 302
    assert sign_in("installer").status_code == 302
    assert [event.after for event in Event.objects.all()] == ["installer", "installer, deactivated"]


def test_an_admin_cannot_shut_themselves_out(as_admin, admin):
    as_admin.post(f"/users/{admin.pk}/deactivate/")
    submit(as_admin, f"/admin/accounts/user/{admin.pk}/change/", "user_form", first_name="Sample")
    assert User.objects.filter(
        first_name="Sample", is_active=True, is_superuser=True, is_staff=True
    ).exists()


def test_an_old_tab_does_not_bring_a_deactivated_user_back(as_admin, installer):
    url = f"/admin/accounts/user/{installer.pk}/change/"
    old_tab = form_data(as_admin.get(url), "user_form")
    as_admin.post(f"/users/{installer.pk}/deactivate/")
    assert "changed from another tab" in as_admin.post(url, old_tab | {"first_name": "Sample"}).text
    assert not User.objects.get(pk=installer.pk).is_active


@pytest.mark.parametrize("url", ["/sign-in/", "/admin/login/"])
def test_five_wrong_passwords_lock_one_username_at_one_address(admin, installer, url):
    lock_out("admin", url)
    assert "Too many wrong passwords" in sign_in("admin").text
    assert sign_in("installer").status_code == 302  # A whole office shares an address.
    assert sign_in("admin", REMOTE_ADDR="127.0.0.2").status_code == 302


def test_a_lock_ends_after_15_minutes_or_when_an_admin_lifts_it(as_admin, installer):
    lock_out("installer")
    AccessAttempt.objects.update(attempt_time=timezone.now() - datetime.timedelta(minutes=16))
    assert sign_in("installer").status_code == 302
    lock_out("installer")
    assert "Locked out" in as_admin.get("/users/").text
    as_admin.post(f"/users/{installer.pk}/unlock/")
    assert sign_in("installer").status_code == 302


def recover(*arguments):
    output = io.StringIO()
    call_command("recover_admin", *arguments, stdout=output)
    return output.getvalue()


def test_the_command_recovers_a_locked_out_and_deactivated_admin(admin, client):
    lock_out("admin")
    User.objects.update(is_active=False)
    link = link_in(recover())
    assert sign_in("admin").status_code == 302
    client.post(link, NEW)
    assert client.get("/users/").status_code == 200


def test_the_command_promotes_only_when_told_to(admin, installer):
    for name, reason in (("nobody", "The admins are: admin"), ("installer", "Add --promote")):
        with pytest.raises(CommandError, match=reason):
            recover(name)
    recover("installer", "--promote")
    assert User.objects.filter(is_superuser=True, is_staff=True).count() == 2
    with pytest.raises(CommandError, match="Name the admin"):
        recover()
