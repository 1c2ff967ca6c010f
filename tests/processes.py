"""Running the real `peaksun` command against a data folder of its own."""

import contextlib
import os
import queue
import subprocess
import sys
import threading
from pathlib import Path

from . import postgres

COMMAND = [sys.executable, str(Path(__file__).parent.parent / "manage.py")]
_WAIT_S = 240


def run(data_dir, *arguments, **settings):
    environment = os.environ | {"PEAKSUN_DATA_DIR": str(data_dir)} | settings
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        env=environment,
        capture_output=True,
        text=True,
        timeout=_WAIT_S,
    )


@contextlib.contextmanager
def installation():
    """Yields the settings for an empty database of the kind that this test run uses."""
    if server_url := os.environ.get(postgres.VARIABLE):
        with postgres.empty_database(server_url) as url:
            yield {"DATABASE_URL": url}
    else:
        yield {}


class Server:
    """`peaksun serve`.

    Iterating gives the lines that it prints, which are read all along so that it never blocks.
    """

    def __init__(self, data_dir, *arguments, **settings):
        environment = os.environ | {"PEAKSUN_DATA_DIR": str(data_dir)} | settings
        command = [*COMMAND, "serve", "--port", "0", *arguments]
        self.process = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
        self.log, self._unread, self._address = [], queue.Queue(), None
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        with self.process.stdout as output:
            for line in output:
                self.log.append(line)
                self._unread.put(line)
        self._unread.put("")

    def readline(self):
        return self._unread.get(timeout=_WAIT_S)

    def __iter__(self):
        return iter(self.readline, "")

    @property
    def address(self):
        """Waits until it serves."""
        self._address = self._address or self.readline().split()[3].rstrip("/")
        return self._address

    def kill(self):
        self.process.kill()
        self.process.wait()
        self._reader.join()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
        if sys.exception():
            print("".join(self.log[-200:]), file=sys.stderr)


@contextlib.contextmanager
def serving(data_dir, **settings):
    """Yields the server's address, and what it prints after that line."""
    with Server(data_dir, **settings) as server:
        yield server.address, server


def setup_link(output):
    return next(line.strip() for line in output if "/setup/" in line)
