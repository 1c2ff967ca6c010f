"""Running the real `peaksun` command against a data folder of its own."""

import contextlib
import os
import subprocess
import sys

from .helpers import ROOT

COMMAND = [sys.executable, str(ROOT / "manage.py")]


def run(data_dir, *arguments):
    environment = os.environ | {"PEAKSUN_DATA_DIR": str(data_dir)}
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], env=environment, capture_output=True, text=True, timeout=120
    )


@contextlib.contextmanager
def serving(data_dir, **settings):
    """Yields the server's address, and what it prints after that line."""
    environment = os.environ | {"PEAKSUN_DATA_DIR": str(data_dir)} | settings
    with subprocess.Popen(
        [*COMMAND, "serve", "--port", "0"], env=environment, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield server.stdout.readline().split()[3].rstrip("/"), server.stdout
        finally:
            server.kill()


def setup_link(output):
    return next(line.strip() for line in output if "/setup/" in line)
