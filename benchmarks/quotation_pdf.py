"""Times the draft quotation's PDF for each kind of system, alone and with three options."""

import argparse
import json
import statistics
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING

from django.test import Client
from django.urls import reverse

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks import harness

if TYPE_CHECKING:
    from peaksun.designs.models import Project

EXAMPLES = ("clinic", "backup", "roof")
SAVINGS = {
    "tariff_per_kwh": "0.35",
    "export_per_kwh": "0.1",
    "fuel_per_litre": "1.5",
    "annual_use_kwh": 6000,
}


def projects_of(name: str) -> "dict[str, Project]":
    """An example design as two projects, by title: as it is, and with two larger options."""
    from peaksun.accounts.models import User
    from peaksun.designs.designer import Designer
    from peaksun.designs.files import read_design
    from peaksun.designs.projects import create_project
    from peaksun.engine.design import Option, Savings, Slots

    designer = Designer()
    owner = User.objects.get(username="admin")
    example = read_design(Path(__file__).parent.parent / f"examples/{name}.json")
    alone = designer.complete(example.but(savings=Savings.parse(SAVINGS)))
    assert alone.sizing and alone.sizing.generation.arrangement
    equipment = Slots(**{slot: getattr(alone.design, slot) for slot in alone.design.slots})
    counts = alone.sizing.generation.arrangement.counts
    options = tuple(
        Option(
            title=f"{times} times the array",
            equipment=equipment,
            modules=tuple(count * times for count in counts),
        )
        for times in (2, 3)
    )
    evaluations = {
        name: alone,
        f"{name}, three options": designer.evaluate(alone.design.but(options=options)),
    }
    return {
        title: create_project(owner=owner, evaluation=evaluation)
        for title, evaluation in evaluations.items()
    }


def measure(client: Client, project: "Project", repeats: int) -> dict[str, float]:
    """The median time from the request to the PDF, and the PDF's size."""
    url = reverse("draft-file", args=[project.pk, "quotation.pdf"])
    wall_s = []
    cpu_s = []
    for _ in range(repeats):
        started_s = time.perf_counter()
        started_cpu_s = time.process_time()
        pdf = client.get(url).content
        wall_s.append(time.perf_counter() - started_s)
        cpu_s.append(time.process_time() - started_cpu_s)
        assert pdf.startswith(b"%PDF")
    return {
        "median_s": round(statistics.median(wall_s), 2),
        "median_cpu_s": round(statistics.median(cpu_s), 2),
        "kb": round(len(pdf) / 1000),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    client = harness.start()
    projects = {title: project for name in EXAMPLES for title, project in projects_of(name).items()}
    # An untimed first run loads the renderer and the simulation, as a server does at its start.
    measure(client, next(iter(projects.values())), repeats=1)
    results = {
        title: measure(client, project, arguments.repeats) for title, project in projects.items()
    }
    if arguments.json:
        print(json.dumps({"machine": harness.machine(), "quotations": results}, indent=1))
        return
    print(harness.machine())
    for title, figures in results.items():
        print(f"{title}:", "{median_s} s ({median_cpu_s} s of CPU), {kb} kB".format(**figures))


if __name__ == "__main__":
    main()
