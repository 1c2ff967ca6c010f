"""The project list with 1,000 projects and 2,000 catalog items, and with ten times both."""

import argparse
import sys
from pathlib import Path
from typing import Any

from django.test import Client
from django.urls import reverse

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks import harness

PAGES = {
    "first page": "",
    "tenth page": "?page=10",
    "drafts": "?status=draft",
    "accepted": "?status=accepted",
}


def measure(client: Client, items: int, projects: int, repeats: int) -> dict[str, Any]:
    """Time the list while it prices the new drafts, and then its pages and a search."""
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


def details(run: dict[str, Any]) -> list[str]:
    others = {"a search": run["search"], "while drafts are priced": run["pricing_new_drafts"]}
    parts = run["by_page"] | others
    return [f"{name}: {harness.in_words(figures)}" for name, figures in parts.items()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--repeats", type=int, default=15, help="for each page")
    options = parser.parse_args()
    client = harness.start()
    small = measure(client, 2000, 1000, options.repeats)
    large = measure(client, 20_000, 10_000, options.repeats)
    harness.print_comparison(small, large, details=details, as_json=options.json)


if __name__ == "__main__":
    main()
