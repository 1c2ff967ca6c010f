"""A throwaway installation, and a stopwatch for requests to it."""

import atexit
import logging
import os
import platform
import shutil
import statistics
import tempfile
import time
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from random import Random
from typing import Any

from .made_up import catalog_rows, everyday_designs


def start() -> Any:
    """A signed-in admin's client, on a new SQLite database with the starter rates and sites."""
    os.environ.pop("DATABASE_URL", None)
    os.environ["PEAKSUN_DATA_DIR"] = folder = tempfile.mkdtemp(prefix="peaksun-benchmark-")
    os.environ["DJANGO_SETTINGS_MODULE"] = "peaksun.config.settings"
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    import django

    django.setup()
    logging.disable(logging.INFO)  # A line for each request.
    from django.test import Client

    from peaksun.accounts.models import Company, User
    from peaksun.config.installation import prepare

    prepare()
    Company.objects.update_or_create(pk=1, defaults={"name": "Sample Solar"})
    client = Client(SERVER_NAME="localhost")
    client.force_login(
        User.objects.create_superuser("admin"), "django.contrib.auth.backends.ModelBackend"
    )
    return client


def stock_catalog(items: int, seed: int) -> None:
    """Replace the equipment with this many made-up items."""
    from peaksun.catalog.models import Battery, Controller, Generator, Inverter, Module

    models: tuple[Any, ...] = Module, Battery, Controller, Inverter, Generator
    for model, rows in zip(models, catalog_rows(items, seed).values(), strict=True):
        model.objects.all().delete()
        model.objects.bulk_create(model(**row) for row in rows)


def add_projects(total: int) -> list[Any]:
    """Design one project of each everyday kind, and return them.

    Older copies bring the projects to `total`.

    Half of the copies have a quotation, and one in ten holds a year of hourly weather.
    """
    from django.utils import timezone

    from peaksun.accounts.models import User
    from peaksun.designs.designer import Designer
    from peaksun.designs.models import Customer, Project
    from peaksun.designs.projects import create_project
    from peaksun.engine.design import Design
    from peaksun.quotes.models import Quotation

    owner, now, random = User.objects.get(username="admin"), timezone.now(), Random(total)
    designs = (Design.parse(design | {"name": name}) for name, design in everyday_designs().items())
    originals = [
        create_project(owner=owner, evaluation=Designer().complete(design)) for design in designs
    ]
    numbers, hourly = range(Project.objects.count(), total), _hourly_site(originals[0], random)
    customers = Customer.objects.bulk_create(
        Customer(name=f"Sample customer {number}") for number in numbers
    )
    copies = []
    for number, customer in zip(numbers, customers, strict=True):
        copy = random.choice(originals)
        copies.append(
            Project(
                owner=owner,
                customer=customer,
                document=copy.document | (hourly if number % 10 == 0 else {}),
                readiness=copy.readiness,
                bill_data=copy.bill_data,
                search_text=f"{copy.search_text} {customer.name.lower()}",
                updated_at=now - timedelta(minutes=random.randrange(1, 10**6)),
            )
        )
    Project.objects.bulk_create(copies, batch_size=200)
    outcomes: Any = (
        {},
        {"sent_at": now},
        {"viewed_at": now},
        {"decision": "accepted", "decided_at": now},
    )
    Quotation.objects.bulk_create(
        Quotation(
            project=project,
            number=number,
            revision=1,
            reference=f"Q-{number}",
            total_text=f"{random.uniform(500, 50_000):.2f}",
            currency_code="USD",
            issued_by=owner,
            issued_at=now,
            expires_at=now + timedelta(days=random.randint(-300, 30)),
            link_token=uuid.uuid4().hex,
            **random.choice(outcomes),
        )
        for number, project in zip(numbers, copies, strict=True)
        if random.random() < 0.5
    )
    return originals


def _hourly_site(project: Any, random: Random) -> dict[str, Any]:
    """About 50 kB, packed."""
    from peaksun.engine.quantities.series import HOURS_IN_YEAR, pack

    ranges = {"ghi_w_m2": (0, 900), "air_temp_c": (22, 32)}
    hourly = {
        name: pack([random.uniform(*span) for _ in range(HOURS_IN_YEAR)])
        for name, span in ranges.items()
    }
    site = project.document["site"]
    return {"site": site | {"record": site["record"] | {"hourly": hourly}}}


@dataclass(frozen=True)
class Timing:
    wall_ms: float
    cpu_ms: float
    queries: int
    text: str


def timed(request: Callable[..., Any], *args: Any, **options: Any) -> Timing:
    from django.db import connection

    queries: list[None] = []

    def count(execute: Callable[..., Any], *statement: Any) -> Any:
        queries.append(None)
        return execute(*statement)

    with connection.execute_wrapper(count):
        wall, cpu = time.perf_counter(), time.process_time()
        response = request(*args, **options)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    assert response.status_code == 200, response.status_code
    return Timing(1000 * wall, 1000 * cpu, len(queries), response.text)


def summary(timings: Sequence[Timing]) -> dict[str, Any]:
    return {
        "median_ms": round(statistics.median(timing.wall_ms for timing in timings), 1),
        "median_cpu_ms": round(statistics.median(timing.cpu_ms for timing in timings), 1),
        "slowest_ms": round(max(timing.wall_ms for timing in timings), 1),
        "most_queries": max(timing.queries for timing in timings),
    }


def times_slower(small: dict[str, Any], large: dict[str, Any]) -> dict[str, float]:
    keys = {"wall": "median_ms", "cpu": "median_cpu_ms"}
    return {name: round(large[key] / small[key], 2) for name, key in keys.items()}


def in_words(figures: dict[str, Any]) -> str:
    words = (
        "median {median_ms} ms ({median_cpu_ms} ms of CPU), slowest {slowest_ms} ms, {most_queries}"
        " queries"
    )
    return words.format(**figures)


def machine() -> str:
    return f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
