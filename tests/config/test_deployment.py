import gzip
import logging
import re
import secrets
import socket
from pathlib import Path

import pytest
import requests
from django.db import IntegrityError, OperationalError, connection
from django.http import HttpResponse
from django.test import Client

from peaksun.config import environment
from peaksun.config.checks import check_settings
from peaksun.config.errors import is_outage
from peaksun.config.logs import DiscreetFormatter
from peaksun.config.middleware import behind_proxy
from peaksun.wizard.projects import project_list

from ..helpers import PASSWORD, ROOT
from ..processes import Server, run, setup_link

PUBLIC = {"PEAKSUN_URL": "https://quotes.example.com"}


@pytest.fixture
def web():
    with requests.Session() as session:
        session.trust_env = False
        yield session


def test_the_deployment_check_is_clean_with_https(tmp_path):
    done = run(tmp_path, "check", "--deploy", "--fail-level", "WARNING", **PUBLIC)
    assert (done.returncode, done.stdout) == (
        0,
        "System check identified no issues (0 silenced).\n",
    )


@pytest.mark.server
def test_a_public_server_behind_a_proxy(tmp_path, web):
    with Server(tmp_path, **PUBLIC, PEAKSUN_PROXY_COUNT="1", PEAKSUN_LOG_LEVEL="info") as server:
        address, path = server.address, setup_link(server).removeprefix(PUBLIC["PEAKSUN_URL"])
        web.headers.update({"Host": "quotes.example.com", "X-Forwarded-For": "192.0.2.7"})
        page = web.get(f"{address}{path}?name=private")
        assert page.headers["Strict-Transport-Security"].startswith("max-age=31536000")
        assert "Secure" in page.headers["Set-Cookie"]
        plain = web.get(
            f"{address}/sign-in/", headers={"X-Forwarded-Proto": "http"}, allow_redirects=False
        )
        assert plain.headers["Location"] == "https://quotes.example.com/sign-in/"
        assert web.get(f"{address}/healthz", headers={"Host": "127.0.0.1"}).text == "ok\n"
        refused = web.get(address + path, headers={"Host": "other.example.com"})
        assert (refused.status_code, "PEAKSUN_URL" in refused.text) == (400, True)
        server.process.terminate()
        assert server.process.wait(60) == 0
        log = "".join(server)
    assert "192.0.2.7 GET /setup/[hidden]/ 200" in log
    assert path not in log
    assert "private" not in log


@pytest.mark.server
def test_an_office_network_over_plain_http(tmp_path, web):
    with Server(tmp_path, "--host", "localhost", PEAKSUN_URL="http://office-pc:8000") as server:
        page = web.get(f"{server.address}/sign-in/", headers={"Host": "office-pc:8000"})
        assert setup_link(server).startswith("http://office-pc:8000/setup/")
    assert (page.status_code, "Secure" in page.headers["Set-Cookie"]) == (200, False)
    assert "Strict-Transport-Security" not in page.headers


def test_a_busy_port_is_named_before_anything_is_migrated(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        done = run(tmp_path, "serve", "--port", busy.getsockname()[1])
    assert (done.returncode, "Choose another with --port" in done.stderr) == (1, True)
    assert not (tmp_path / "peaksun.sqlite3").exists()


def test_a_commands_log_stays_out_of_its_output(tmp_path):
    done = run(
        tmp_path, "shell", "-v0", "-c", "import logging; logging.error('a fault'); print('{}')"
    )
    assert (done.stdout, "a fault" in done.stderr) == ("{}\n", True)


@pytest.mark.parametrize(
    ("proxies", "header", "expected"),
    [
        (0, "192.0.2.7", "127.0.0.1"),
        (1, "192.0.2.1, 192.0.2.7", "192.0.2.7"),
        (2, "192.0.2.1, 192.0.2.7, 192.0.2.9", "192.0.2.7"),
        (2, "192.0.2.7", "127.0.0.1"),
        (1, "192.0.2.7:4711", "192.0.2.7"),
        (1, "[2001:db8::7]:4711", "2001:db8::7"),
        (1, "2001:db8::7", "2001:db8::7"),
        (1, "unknown", "127.0.0.1"),
        (1, "", "127.0.0.1"),
    ],
)
def test_only_what_the_proxies_added_is_believed(rf, settings, proxies, header, expected):
    settings.PROXY_COUNT = proxies
    echo = behind_proxy(lambda request: HttpResponse(request.META["REMOTE_ADDR"]))
    assert echo(rf.get("/", HTTP_X_FORWARDED_FOR=header)).text == expected


def test_one_clients_failed_sign_ins_do_not_lock_out_another_behind_the_proxy(installer, settings):
    def sign_in(address, password):
        sent = {"username": installer.username, "password": password}
        return Client().post("/sign-in/", sent, headers={"X-Forwarded-For": address}).status_code

    settings.PROXY_COUNT = 1
    for number in range(settings.AXES_FAILURE_LIMIT):
        sign_in(f"192.0.2.{number}, 192.0.2.100", "wrong")
    assert (sign_in("192.0.2.100", PASSWORD), sign_in("192.0.2.101", PASSWORD)) == (429, 302)


@pytest.mark.parametrize(
    "line",
    [
        "Internal Server Error: /q/{token}/quotation.pdf",
        "GET /setup/{token}/",
        "GET /password/set/{token}/",
        "Referer /sign-in/?next=%2Fq%2F{token}%2F",
        "duplicate key\nDETAIL:  Key (link_token)=({token}) already exists.",
        "the mail server refused mail-password",
    ],
)
def test_the_log_hides_links_and_secrets(settings, line):
    settings.EMAIL_HOST_PASSWORD, token = "mail-password", secrets.token_urlsafe(24)
    error = IntegrityError(line.format(token=token))
    text = DiscreetFormatter().format(
        logging.makeLogRecord({"msg": error, "exc_info": (type(error), error, None)})
    )
    assert (token in text, "mail-password" in text, text.count("[hidden]")) == (False, False, 2)


def test_the_log_keeps_what_finds_a_fault():
    line = (
        "GET /projects/12/draft/engineering-report.pdf File"
        ' "/app/migrations/0002_a_rather_long_name.py", line 3'
    )
    assert DiscreetFormatter().format(logging.makeLogRecord({"msg": line})) == line


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (OperationalError("the cause in detail"), 503, "The database is not answering"),
        (KeyError("the cause in detail"), 500, "tell your admin"),
    ],
)
def test_a_failure_gets_a_styled_page_that_says_what_to_do(
    as_installer, monkeypatch, error, status, words
):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(project_list, "render", fail)
    as_installer.raise_request_exception = False
    page = as_installer.get("/")
    assert (page.status_code, words in page.text, "the cause in detail" in page.text) == (
        status,
        True,
        False,
    )
    assert "base.css" in page.text


def test_a_faulty_query_is_not_an_outage(db):
    with pytest.raises(Exception, match="no_such_table") as raised:
        connection.cursor().execute("SELECT * FROM no_such_table")
    assert not is_outage(raised.value)


def test_the_policy_allows_nothing_inline_and_no_other_host(client, db):
    policy = client.get("/sign-in/").headers["Content-Security-Policy"]
    assert {source for part in policy.split("; ") for source in part.split()[1:]} == {
        "'none'",
        "'self'",
        "data:",
    }
    assert {"default-src 'none'", "script-src 'self'", "style-src 'self'"} <= set(
        policy.split("; ")
    )


def test_no_page_template_has_inline_script_or_style():
    inline = re.compile(
        r"<style|<script(?![^>]*(src=|application/json))|\s(style|on[a-z]+|hx-on[\w:-]*)="
    )
    pages = [
        path
        for path in ROOT.glob("peaksun/templates/**/*.html")
        if "pdf" not in path.parent.parts[-2:]
    ]
    assert [path.name for path in pages if inline.search(path.read_text(encoding="utf-8"))] == []


def test_static_files_are_compressed_and_kept_until_they_change(client, db):
    url = re.search(r"/static/peaksun/base\.css\?v=\w+", client.get("/sign-in/").text)[0]
    sheet = client.get(url, headers={"Accept-Encoding": "gzip"})
    assert (
        gzip.decompress(sheet.getvalue()) == (ROOT / "peaksun/static/peaksun/base.css").read_bytes()
    )
    assert "immutable" in sheet["Cache-Control"]
    assert client.head(url, headers={"If-None-Match": sheet["ETag"]}).status_code == 304
    assert "immutable" not in client.head("/static/peaksun/base.css?v=older")["Cache-Control"]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("https://Quotes.Example.com:443/", ("https://quotes.example.com", "quotes.example.com")),
        ("http://192.0.2.7:8000", ("http://192.0.2.7:8000", "192.0.2.7")),
        ("http://[2001:db8::7]:8000", ("http://[2001:db8::7]:8000", "[2001:db8::7]")),
    ],
)
def test_the_public_address_is_read_as_a_browser_sends_it(monkeypatch, given, expected):
    monkeypatch.setenv("PEAKSUN_URL", given)
    assert environment.public_address() == expected


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("PEAKSUN_URL", "quotes.example.com", environment.public_address),
        ("PEAKSUN_URL", "https://example.com/quotes", environment.public_address),
        ("PEAKSUN_URL", "https://example.com:port", environment.public_address),
        ("DATABASE_URL", "postgres://user:sec#ret@127.0.0.1/name", environment.database),
        ("DATABASE_URL", "pg://user:sec@127.0.0.1/name", environment.database),
        ("PEAKSUN_FILES_OPTIONS", "{key: sec}", environment.file_storages),
        ("DATABASE_URL", "postgres://user:sec@127.0.0.1", environment.database),
        ("DATABASE_URL", "mysql://user:sec@127.0.0.1/name", environment.database),
        ("PEAKSUN_FILES_OPTIONS", '{"key": "sec"}', environment.file_storages),
        ("PEAKSUN_URL", "https://a.example.com, b.example.com", environment.public_address),
        ("PEAKSUN_EMAIL_USE_TLS", "starttls", lambda: environment.flag("PEAKSUN_EMAIL_USE_TLS")),
        ("PEAKSUN_LOG_LEVEL", "loud", environment.log_level),
        ("PEAKSUN_PROXY_COUNT", "-1", lambda: environment.whole_number("PEAKSUN_PROXY_COUNT", 0)),
        ("PEAKSUN_LANGUAGE", "xx", lambda: environment.language(Path("locale"))),
    ],
)
def test_a_bad_setting_is_named_and_no_secret_is_quoted(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(SystemExit, match=name) as stop:
        read()
    assert "sec" not in str(stop.value)


def test_settings_that_cannot_work_fail_the_check(settings):
    assert check_settings() == []
    settings.EMAIL_USE_TLS = settings.EMAIL_USE_SSL = True
    settings.EMAIL_PORT, settings.DEFAULT_FROM_EMAIL = 99999, "office"
    settings.STORAGES = settings.STORAGES | {"files": {"BACKEND": "no.such.Storage"}}
    assert [error.id for error in check_settings()] == [
        f"peaksun.E00{number}" for number in (1, 2, 3, 4)
    ]


def test_the_databases_password_can_come_from_a_file(monkeypatch, tmp_path):
    (tmp_path / "password").write_text("from a file\n")
    monkeypatch.setenv("DATABASE_URL", "postgres://peaksun@127.0.0.1/peaksun")
    monkeypatch.setenv("PEAKSUN_DATABASE_PASSWORD_FILE", str(tmp_path / "password"))
    assert environment.database()["PASSWORD"] == "from a file"


def test_a_language_can_be_chosen(tmp_path):
    script = "from django.utils.translation import gettext; print(gettext('Password'))"
    assert (
        run(tmp_path, "shell", "-v0", "-c", script, PEAKSUN_LANGUAGE="fr").stdout
        == "Mot de passe\n"
    )
