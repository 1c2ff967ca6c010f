"""A throwaway PostgreSQL cluster on loopback.

`python -m tests.postgres pytest ...` runs a command with one, which the tests then use in place of
SQLite.
"""

import contextlib
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import psycopg

VARIABLE = "PEAKSUN_TEST_DATABASE_URL"


def programs():
    """The folder of the server's programs, which Debian keeps off the path.

    None if there is no server.
    """
    debian = sorted(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3])
    )
    found = shutil.which("initdb") or (debian and debian[-1])
    return Path(found).resolve().parent if found else None


class Cluster:
    def __init__(self, folder):
        self.folder, self.password = folder, secrets.token_hex(12)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"postgres://peaksun:{self.password}@127.0.0.1:{self.port}/postgres"
        # PostgreSQL refuses to run as root.
        self.user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        (folder / "password").write_text(self.password)
        if self.user:
            for path in (folder, folder / "password"):
                shutil.chown(path, self.user)
        self._run(
            "initdb",
            "-U",
            "peaksun",
            "--pwfile=password",
            "-A",
            "scram-sha-256",
            "-E",
            "UTF8",
            "--no-sync",
        )

    def _run(self, program, *arguments, check=True):
        command = [programs() / program, "-D", "data", *arguments]
        environment = os.environ | {
            "LC_ALL": "C.UTF-8" if sys.platform == "linux" else "en_US.UTF-8"
        }
        done = subprocess.run(
            command,
            cwd=self.folder,
            user=self.user,
            env=environment,
            capture_output=True,
            text=True,
            timeout=120,
        )
        if check and done.returncode:
            raise RuntimeError(f"{program} failed: {done.stdout}{done.stderr}")

    def start(self, fsync=False):
        options = f"-p {self.port} -h 127.0.0.1 -c unix_socket_directories= -c fsync={fsync}"
        self._run("pg_ctl", "-w", "-l", "log", "-o", options, "start")

    def crash(self):
        """Stop with no checkpoint, so that the next start must recover."""
        self._run("pg_ctl", "-w", "-m", "immediate", "stop", check=False)


@contextlib.contextmanager
def cluster(fsync=False):
    with tempfile.TemporaryDirectory(prefix="peaksun-postgres-") as folder:
        made = Cluster(Path(folder))
        try:
            made.start(fsync)
            yield made
        finally:
            made.crash()


@contextlib.contextmanager
def empty_database(server_url):
    """Yields the address of a new database on that server."""
    name = f"peaksun_{secrets.token_hex(6)}"
    with psycopg.connect(server_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    try:
        yield f"{server_url.rpartition('/')[0]}/{name}"
    finally:
        with psycopg.connect(server_url, autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def main():
    if programs() is None:
        sys.exit("PostgreSQL's server is not installed. On Debian: apt-get install postgresql")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # So that the cluster is stopped.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    with cluster() as made:
        return subprocess.call(
            sys.argv[1:] or ["pytest"], env=os.environ | {VARIABLE: made.url, "PATH": path}
        )


if __name__ == "__main__":
    sys.exit(main())
