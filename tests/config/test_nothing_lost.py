"""Real servers on loopback, killed and cut off from their database while installers work."""

import contextlib
import os
import threading

import pytest

from .. import postgres
from ..installers import Installer, Office, audit, lost_writes, seed
from ..processes import Server, installation, run

_KILLED_WHILE_ISSUING = """
import os, signal
from django.db.models import signals
from peaksun.quotes.models import QuotationCopy
from tests.helpers import issued, make_project
project = Project.objects.first() or make_project(User.objects.get(username="installer0"))
die = lambda **_: os.kill(os.getpid(), signal.SIGKILL)
signals.{moment}.connect(die, QuotationCopy, weak=False)
issued(project)
"""


class Mishaps:
    """Strikes shortly after a form is sent: once for each of these pages, and one at a time."""

    def __init__(self, strike, delays_s):
        self.strike, self.left, self.threads, self.turn = (
            strike,
            dict(delays_s),
            [],
            threading.Lock(),
        )

    def __call__(self, path):
        if (delay_s := self.left.pop(path.split("/")[-2], None)) is not None:
            self.turn.acquire()
            self.threads.append(thread := threading.Timer(delay_s, self._strike))
            thread.start()

    def _strike(self):
        try:
            self.strike()
        finally:
            self.turn.release()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for thread in self.threads:
            thread.join()


@pytest.mark.crash
@pytest.mark.database
def test_two_processes_start_at_once_and_share_the_work(tmp_path):
    with installation() as settings:
        settings |= {"PEAKSUN_FILES_DIR": str(tmp_path / "files"), "PEAKSUN_LOG_LEVEL": "info"}
        with Server(tmp_path, **settings) as one, Server(tmp_path, **settings) as other:
            office = Office([one.address, other.address])
            seed(tmp_path, 4, **settings)
            office.work(4)
        assert lost_writes(office.acknowledged, audit(tmp_path, **settings)) == []
    assert len(list(tmp_path.glob("files/*/*"))) >= 4 * 3  # A photo, its thumbnail and a PDF each.
    for server in (one, other):
        assert any(" POST /projects/" in line for line in server.log)
        assert not any(" ERROR " in line for line in server.log)


@pytest.mark.crash
@pytest.mark.database
def test_killing_the_server_loses_no_acknowledged_save(tmp_path):
    with installation() as settings, contextlib.ExitStack() as running:
        seed(tmp_path, 3, **settings)
        servers = [running.enter_context(Server(tmp_path, **settings))]

        def kill_and_start():
            servers[-1].kill()
            servers.append(running.enter_context(Server(tmp_path, **settings)))
            office.addresses[0] = servers[-1].address

        with Mishaps(kill_and_start, {"new": 0.01, "equipment": 0.03, "issue": 0.5}) as mishaps:
            office = Office([servers[0].address], tries_again=True, before_post=mishaps)
            office.work(3)
        assert (len(servers), len(office.acknowledged), bool(office.outages)) == (4, 3, True)
        assert lost_writes(office.acknowledged, audit(tmp_path, **settings)) == []


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
@pytest.mark.crash
@pytest.mark.database
def test_a_kill_inside_the_issuing_transaction_leaves_no_quotation(tmp_path):
    with installation() as settings:
        settings |= {"PEAKSUN_FILES_DIR": str(tmp_path / "files")}
        seed(tmp_path, 1, **settings)
        for moment in ("pre_save", "post_save"):
            done = run(
                tmp_path, "shell", "-c", _KILLED_WHILE_ISSUING.format(moment=moment), **settings
            )
            assert done.returncode == -9, done.stderr
        stored = audit(tmp_path, **settings)
    assert (len(stored["projects"]), stored["numbers"]) == (1, [])
    assert [path.read_bytes()[:4] for path in tmp_path.glob("files/*/*")] == [
        b"%PDF"
    ]  # Written before its row.


@pytest.mark.postgres
@pytest.mark.crash
def test_the_server_outlives_its_database_and_loses_nothing(tmp_path):
    with postgres.cluster() as cluster:
        settings = {"DATABASE_URL": cluster.url}
        seed(tmp_path, 3, **settings)

        def crash_and_recover():
            cluster.crash()
            cluster.start()

        with Server(tmp_path, **settings) as server:
            with Mishaps(
                crash_and_recover, {"new": 0.01, "equipment": 0.03, "issue": 0.5}
            ) as mishaps:
                office = Office([server.address], tries_again=True, before_post=mishaps)
                office.work(3)
            assert lost_writes(office.acknowledged, audit(tmp_path, **settings)) == []

            with Installer(Office([server.address]), "installer0") as user:
                cluster.crash()
                for path in ("/", "/projects/1/site/", "/q/any/", "/admin/", "/no-such-page/"):
                    page = user.session.get(server.address + path)
                    assert (page.status_code, "The database is not answering" in page.text) == (
                        503,
                        True,
                    ), path
                assert user.session.get(f"{server.address}/healthz").status_code == 503
                assert user.session.get(f"{server.address}/static/peaksun/base.css").ok
                refused = run(tmp_path, "serve", "--port", "0", **settings)
                cluster.start()
                for _ in range(10):  # Each thread has a connection of its own to renew.
                    assert "Sample customer 0.0" in user.get("/").text
        assert refused.stderr.startswith("The database cannot be used")
        assert cluster.password not in "".join(server.log) + refused.stderr


def test_the_audit_notices_a_lost_write():
    stored = {
        "projects": {"1": {"phone": ""}, "2": {}},
        "numbers": [1, 3],
        "half_issued": ["Q-0003"],
    }
    assert len(lost_writes({"1": {"phone": "555"}}, stored)) == 4
