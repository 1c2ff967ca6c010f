import datetime
import email
import socketserver
import threading
from decimal import Decimal
from email import policy

import pytest
from django.utils import timezone

from peaksun.accounts.models import Company
from peaksun.quotes.models import Quotation

from ..helpers import issued, make_project


@pytest.fixture
def quotation(priced_project):
    return issued(priced_project)


def fresh(quotation):
    return Quotation.objects.get(pk=quotation.pk)


def answer(client, quotation, choice="accept", name="Sample Signer"):
    return client.post(quotation.customer_path, {"name": name, "answer": choice}, follow=True)


def test_the_page_shows_the_price_and_no_cost(client, quotation):
    page, price = client.get(quotation.customer_path), quotation.copy.content.price
    assert len(quotation.link_token) >= 32
    assert f"${price.total:,.2f}" in page.text
    assert not any(f"{secret:,}" in page.text for secret in (price.cost, price.margin))
    assert all(line.unit_cost is None for line in page.context["price"].lines)
    assert client.get(quotation.customer_path + "quotation.pdf").content == bytes(
        quotation.copy.pdf
    )


def test_only_a_customer_opening_it_counts_as_viewed(client, as_installer, quotation):
    as_installer.get(quotation.customer_path)
    client.get(quotation.customer_path, headers={"User-Agent": "WhatsApp/2.23"})
    assert fresh(quotation).status == "issued"
    client.get(quotation.customer_path)
    assert fresh(quotation).status == "viewed"


def test_accepting_records_the_name_time_and_hash_once(client, quotation):
    assert "Type your name" in answer(client, quotation, name=" ").text
    assert "by &lt;b&gt;Sample&lt;/b&gt;" in answer(client, quotation, name="<b>Sample</b>").text
    first = fresh(quotation)
    assert (first.status, first.decided_pdf_sha256) == ("accepted", quotation.pdf_sha256)
    for choice in ("accept", "decline"):
        answer(client, quotation, choice, name="Someone else")
    again = fresh(quotation)
    assert (again.status, again.decided_by, again.decided_at) == (
        "accepted",
        "<b>Sample</b>",
        first.decided_at,
    )


def test_declining(client, quotation):
    answer(client, quotation, "decline")
    assert fresh(quotation).status == "declined"


def test_it_can_be_accepted_until_its_last_day_ends_in_the_companys_zone(
    client, quotation, monkeypatch
):
    content = quotation.copy.content
    assert content.stamp.valid_until == content.date + datetime.timedelta(days=30)
    midnight_in_fiji = datetime.datetime.combine(
        content.stamp.valid_until, datetime.time(12), datetime.UTC
    )
    monkeypatch.setattr(timezone, "now", lambda: midnight_in_fiji)
    assert "has expired" in answer(client, quotation).text
    assert fresh(quotation).decision == ""
    monkeypatch.setattr(timezone, "now", lambda: midnight_in_fiji - datetime.timedelta(seconds=1))
    answer(client, quotation)
    assert fresh(quotation).decision == "accepted"


@pytest.mark.usefixtures("unrendered_pdfs")
def test_a_superseded_quotation_cannot_be_accepted(client, quotation, priced_project):
    Company.objects.update(markup_pct=30)
    issued(priced_project)
    assert "newer revision" in answer(client, quotation).text
    assert not Quotation.objects.exclude(decision="").exists()


def test_a_revoked_link_stays_dead_when_a_new_one_is_made(client, as_installer, quotation):
    as_installer.post(f"/quotations/{quotation.pk}/revoke-link/")
    as_installer.post(f"/quotations/{quotation.pk}/new-link/")
    assert answer(client, quotation).status_code == 404
    assert client.get(quotation.customer_path + "quotation.pdf").status_code == 404
    assert client.get(fresh(quotation).customer_path).status_code == 200


@pytest.mark.usefixtures("unrendered_pdfs")
def test_the_list_counts_and_sums_each_status(client, as_installer, installer, quotation):
    second, sent = issued(make_project(installer)), issued(make_project(installer))
    make_project(installer, customer={"name": "Sample draft"})
    for accepted in (quotation, second):
        answer(client, accepted)
    as_installer.post(f"/quotations/{sent.pk}/mark-sent/")
    tabs = {
        tab["status"]: (tab["count"], tab["total"]) for tab in as_installer.get("/").context["tabs"]
    }
    one, two = (f"${quotation.total * Decimal(n):,.2f}" for n in (1, 2))
    assert [tabs[status] for status in ("draft", "sent", "accepted", "expired")] == [
        (1, one),
        (1, one),
        (2, two),
        (0, ""),
    ]
    assert [row.quotation for row in as_installer.get("/?status=sent").context["rows"]] == [sent]
    assert [str(row.project) for row in as_installer.get("/?status=draft").context["rows"]] == [
        "Sample draft"
    ]
    assert [row.quotation for row in as_installer.get("/?q=q-0002").context["rows"]] == [second]


class MockSmtp(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 mock\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.received.append(
                    email.message_from_bytes(content, policy=policy.default)
                )
            self.wfile.write(
                b"550 no\r\n"
                if b"refused@" in line
                else b"221 bye\r\n"
                if b"QUIT" in line.upper()
                else b"250 ok\r\n"
            )


@pytest.fixture
def mail_server(settings):
    with socketserver.TCPServer(("127.0.0.1", 0), MockSmtp) as server:
        server.received = []
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        threading.Thread(
            target=server.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True
        ).start()
        yield server
        server.shutdown()


def send(client, quotation, to="customer@example.com"):
    return client.post(f"/quotations/{quotation.pk}/email/", {"to": to}, follow=True).text


@pytest.mark.usefixtures("unrendered_pdfs")
def test_email_carries_the_link_and_the_pdf(as_installer, priced_project, mail_server, settings):
    settings.PUBLIC_URL = "https://quotes.example.com"
    Company.objects.update(name="Hagåtña\nBcc: other@example.com")
    quotation = issued(priced_project)
    assert "mail server took the message" in send(as_installer, quotation)
    (message,) = mail_server.received
    assert (message["Subject"].strip(), message["Bcc"]) == (
        "Quotation Q-0001 from Hagåtña Bcc: other@example.com",
        None,
    )
    assert (
        f"https://quotes.example.com{quotation.customer_path}" in message.get_body().get_content()
    )
    assert next(message.iter_attachments()).get_content() == bytes(quotation.copy.pdf)
    assert fresh(quotation).status == "sent"


@pytest.mark.parametrize(
    ("to", "reason"), [("refused@example.com", "refused the address"), ("nobody", "valid email")]
)
def test_a_message_that_did_not_go_is_not_called_sent(
    as_installer, quotation, mail_server, to, reason
):
    page = send(as_installer, quotation, to)
    assert reason in page
    assert f'value="{to}"' in page
    assert (fresh(quotation).status, mail_server.received) == ("issued", [])


def test_without_a_mail_server_the_page_says_so(as_installer, quotation):
    assert "Not sent. No mail server is set up" in send(as_installer, quotation)
    assert fresh(quotation).status == "issued"
