"""The draft quotation, from request to PDF, for each kind of system: alone, and with three options."""

import argparse
import json
import statistics
import sys
import time
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks import harness

EXAMPLES = ("clinic", "backup", "roof")
SAVINGS = {
    "tariff_per_kwh": "0.35",
    "export_per_kwh": "0.1",
    "fuel_per_litre": "1.5",
    "annual_use_kwh": 6000,
}


def projects_of(name: str) -> dict[str, Any]:
    from peaksun.accounts.models import User
    from peaksun.designs.designer import Designer
    from peaksun.designs.files import read_design
    from peaksun.designs.projects import create_project
    from peaksun.engine.design import Option, Savings, Slots

    bench, owner = Designer(), User.objects.get(username="admin")
    design = read_design(Path(__file__).parent.parent / f"examples/{name}.json").but(
        savings=Savings.parse(SAVINGS)
    )
    alone = bench.complete(design)
    assert alone.sizing and alone.sizing.generation.arrangement
    equipment = Slots(**{slot: getattr(alone.design, slot) for slot in alone.design.slots})
    counts = alone.sizing.generation.arrangement.counts
    options = tuple(
        Option(
            title=f"{times} times the array",
            equipment=equipment,
            modules=tuple(n * times for n in counts),
        )
        for times in (2, 3)
    )
    evaluations = {
        name: alone,
        f"{name}, three options": bench.evaluate(alone.design.but(options=options)),
    }
    return {
        title: create_project(owner=owner, evaluation=evaluation)
        for title, evaluation in evaluations.items()
    }


def measure(client: Any, project: Any, repeats: int) -> dict[str, float]:
    from django.urls import reverse

    runs = []
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), time.process_time()
        pdf = client.get(reverse("draft-file", args=[project.pk, "quotation.pdf"])).content
        runs.append((time.perf_counter() - wall, time.process_time() - cpu))
        assert pdf.startswith(b"%PDF")
    wall_s, cpu_s = (round(statistics.median(each), 2) for each in zip(*runs, strict=True))
    return {"median_s": wall_s, "median_cpu_s": cpu_s, "kb": round(len(pdf) / 1000)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--repeats", type=int, default=3)
    arguments, client = parser.parse_args(), harness.start()
    projects = {title: project for name in EXAMPLES for title, project in projects_of(name).items()}
    measure(
        client, next(iter(projects.values())), 1
    )  # Loads the renderer and the kernel, as a server does at start.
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
