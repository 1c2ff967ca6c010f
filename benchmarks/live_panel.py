"""The live panel (sizing, selection and price) with a catalog of 2,000 items, and with 20,000 and
10,000 projects.

Each timed request posts the wizard's loads step to `?preview` with an edit that forces a new
selection.
"""

import argparse
import json
import sys
import time
from pathlib import Path
from random import Random
from typing import Any

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks import harness
from benchmarks.made_up import everyday_designs


def edited(form: dict[str, Any], random: Random) -> dict[str, Any]:
    """Every load's watts, and the size wanted, scaled by 0.7 to 1.5."""
    scale = random.uniform(0.7, 1.5)
    names = [
        name
        for name, (value, *_) in form.items()
        if value and name.endswith(("watts", "array_kwp"))
    ]
    return form | {name: f"{float(form[name][0]) * scale:.2f}" for name in names}


def measure(client: Any, items: int, projects: int, edits: int, seed: int) -> dict[str, Any]:
    from peaksun.catalog.stock import active_stock
    from peaksun.wizard.common.navigation import step_url
    from tests.helpers import form_data

    harness.stock_catalog(items, seed)
    started = time.perf_counter()
    active_stock()
    first_reading_ms = round(1000 * (time.perf_counter() - started))
    random, by_design = Random(seed), {}
    for name, project in zip(everyday_designs(), harness.add_projects(projects), strict=True):
        url = step_url(project, "loads")
        form = form_data(client.get(url))  # type: ignore[no-untyped-call]
        by_design[name] = [
            harness.timed(
                client.post, f"{url}?preview", edited(form, random), headers={"HX-Request": "true"}
            )
            for _ in range(edits)
        ]
    timings = [timing for each in by_design.values() for timing in each]
    assert all(
        "last saved" not in timing.text and 'class="strip"' in timing.text for timing in timings
    )
    return {
        "items": items,
        "projects": projects,
        "first_reading_ms": first_reading_ms,
        "requests": len(timings),
        "with_equipment_missing": sum("Equipment is missing" in timing.text for timing in timings),
        **harness.summary(timings),
        "by_design": {name: harness.summary(each) for name, each in by_design.items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--edits", type=int, default=9, help="for each design")
    parser.add_argument("--seed", type=int, default=1)
    options, client = parser.parse_args(), harness.start()
    small = measure(client, 2000, 1000, options.edits, options.seed)
    large = measure(client, 20_000, 10_000, options.edits, options.seed)
    slower = harness.times_slower(small, large)
    if options.json:
        print(
            json.dumps(
                {
                    "times_slower": slower,
                    "small": small,
                    "large": large,
                    "machine": harness.machine(),
                }
            )
        )
        return
    for run in (small, large):
        print(f"{run['items']:,} items, {run['projects']:,} projects: {harness.in_words(run)}")
        print(f"  reading the catalog, once for each process: {run['first_reading_ms']} ms")
        for name, figures in run["by_design"].items():
            print(f"  {name}: {harness.in_words(figures)}")
    print(f"{slower['wall']} times slower ({slower['cpu']} by CPU time), on {harness.machine()}")


if __name__ == "__main__":
    main()
