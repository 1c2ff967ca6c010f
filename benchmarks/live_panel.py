"""Times the live panel, which sizes, selects and prices a design while it is typed.

It runs with 2,000 catalog items and 1,000 projects, and with ten times both. Each timed request
posts the wizard's loads step to `?preview`, with an edit that forces a new selection.
"""

import argparse
import sys
import time
from pathlib import Path
from random import Random
from typing import Any

from django.test import Client

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks import harness
from benchmarks.made_up import everyday_designs


def edited(form: dict[str, list[str]], random: Random) -> dict[str, list[str]]:
    """The form with every load's watts, and the array wanted, scaled by 0.7 to 1.5."""
    scale = random.uniform(0.7, 1.5)
    scaled = {
        name: [f"{float(texts[0]) * scale:.2f}"]
        for name, texts in form.items()
        if texts[0] and name.endswith(("watts", "array_kwp"))
    }
    return form | scaled


def measure(client: Client, items: int, projects: int, edits: int, seed: int) -> dict[str, Any]:
    from peaksun.catalog.stock import active_stock
    from peaksun.wizard.common.navigation import step_url
    from tests.helpers import form_data

    harness.stock_catalog(items, seed)
    started = time.perf_counter()
    active_stock()
    first_reading_ms = round(1000 * (time.perf_counter() - started))
    random = Random(seed)
    by_design = {}
    htmx = {"HX-Request": "true"}
    for name, project in zip(everyday_designs(), harness.add_projects(projects), strict=True):
        url = step_url(project, "loads")
        form = form_data(client.get(url))  # type: ignore[no-untyped-call]
        by_design[name] = [
            harness.timed(client.post, f"{url}?preview", edited(form, random), headers=htmx)
            for _ in range(edits)
        ]
    timings = [timing for each in by_design.values() for timing in each]
    for timing in timings:  # Each panel must show the edit, and not the saved design.
        assert "last saved" not in timing.text and 'class="strip"' in timing.text
    return {
        "items": items,
        "projects": projects,
        "first_reading_ms": first_reading_ms,
        "requests": len(timings),
        "with_equipment_missing": sum("Equipment is missing" in timing.text for timing in timings),
        **harness.summary(timings),
        "by_design": {name: harness.summary(each) for name, each in by_design.items()},
    }


def details(run: dict[str, Any]) -> list[str]:
    lines = [f"reading the catalog, once for each process: {run['first_reading_ms']} ms"]
    lines += [f"{name}: {harness.in_words(figures)}" for name, figures in run["by_design"].items()]
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--edits", type=int, default=9, help="for each design")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    client = harness.start()
    small = measure(client, 2000, 1000, options.edits, options.seed)
    large = measure(client, 20_000, 10_000, options.edits, options.seed)
    harness.print_comparison(small, large, details=details, as_json=options.json)


if __name__ == "__main__":
    main()
