"""Installers through the wizard at once, on each database: `python -m tests.load`.

It starts its own servers and databases on loopback, and stops by itself.
"""

import argparse
import contextlib
import os
import statistics
import sys
import tempfile
import time

import django

from . import postgres
from .processes import Server


def measure(database, options):
    """Returns the faults."""
    from .installers import Office, audit, lost_writes, seed  # They need Django to be set up.

    with contextlib.ExitStack() as stack:
        folder, settings = (
            stack.enter_context(tempfile.TemporaryDirectory(prefix="peaksun-load-")),
            {},
        )
        if database == "postgres":
            settings["DATABASE_URL"] = stack.enter_context(postgres.cluster(fsync=True)).url
        seed(folder, options.installers, **settings)
        servers = [
            stack.enter_context(Server(folder, **settings)) for _ in range(options.processes)
        ]
        office = Office([server.address for server in servers], seconds=options.seconds)
        started = time.monotonic()
        office.work(options.installers, options.projects)
        took_s = time.monotonic() - started
        faults = lost_writes(office.acknowledged, audit(folder, **settings))
        faults += [line.strip() for server in servers for line in server.log if " ERROR " in line]
    waits_s = office.waits_s
    print(
        f"{database}: {len(office.acknowledged)} quotations, {len(waits_s)} requests in"
        f" {took_s:.0f} s; median {statistics.median(waits_s):.2f} s, 95% within"
        f" {statistics.quantiles(waits_s, n=20)[-1]:.2f} s, slowest {max(waits_s):.2f} s;"
        f" {len(faults)} errors or lost writes"
    )
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=["sqlite", "postgres"], help="default: each in turn")
    parser.add_argument("--installers", type=int, choices=range(1, 51), default=20, metavar="1..50")
    parser.add_argument(
        "--projects", type=int, choices=range(1, 11), default=1, metavar="1..10", help="for each"
    )
    parser.add_argument("--processes", type=int, choices=range(1, 5), default=2, metavar="1..4")
    parser.add_argument(
        "--seconds",
        type=int,
        choices=range(1, 901),
        default=600,
        metavar="1..900",
        help="give up then",
    )
    options = parser.parse_args()
    if options.database != "sqlite" and postgres.programs() is None:
        sys.exit("PostgreSQL's server is not installed. Install it, or pass --database sqlite.")
    os.environ["DJANGO_SETTINGS_MODULE"] = (
        "tests.settings"  # Which keeps it away from any real installation.
    )
    django.setup()
    databases = [options.database] if options.database else ["sqlite", "postgres"]
    return "\n".join(fault for database in databases for fault in measure(database, options)) or 0


if __name__ == "__main__":
    sys.exit(main())
