"""The project list with 1,000 projects and 2,000 catalog items, and with ten times both."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks import harness

PAGES = {
    "first page": "",
    "tenth page": "?page=10",
    "drafts": "?status=draft",
    "accepted": "?status=accepted",
}


def measure(client: Any, items: int, projects: int, repeats: int) -> dict[str, Any]:
    from django.urls import reverse

    harness.stock_catalog(items, seed=1)
    harness.add_projects(projects)
    url = reverse("projects")
    pricing = [harness.timed(client.get, url)]
    while "Adding up" in pricing[-1].text:
        pricing.append(harness.timed(client.get, url))
    by_page = {
        name: [harness.timed(client.get, url + query) for _ in range(repeats)]
        for name, query in PAGES.items()
    }
    searches = [
        harness.timed(client.get, url, {"q": f"customer {700 + number}"})
        for number in range(repeats)
    ]
    return {
        "items": items,
        "projects": projects,
        **harness.summary([timing for each in by_page.values() for timing in each]),
        "by_page": {name: harness.summary(each) for name, each in by_page.items()},
        "search": harness.summary(searches),
        "pricing_new_drafts": {"requests": len(pricing), **harness.summary(pricing)},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--repeats", type=int, default=15, help="for each page")
    options, client = parser.parse_args(), harness.start()
    small, large = (
        measure(client, 2000, 1000, options.repeats),
        measure(client, 20_000, 10_000, options.repeats),
    )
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
        others = {"a search": run["search"], "while drafts are priced": run["pricing_new_drafts"]}
        for name, figures in (run["by_page"] | others).items():
            print(f"  {name}: {harness.in_words(figures)}")
    print(f"{slower['wall']} times slower ({slower['cpu']} by CPU time), on {harness.machine()}")


if __name__ == "__main__":
    main()
