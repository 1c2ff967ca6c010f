"""The search from the wizard, and the memory of a real server process. Linux only.

python -m benchmarks.server [--json] [--items N]
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from . import harness

PAGES = (
    "review/",
    "simulation/",
    "options/found/",
    "quotation/",
    "draft/quotation.pdf",
    "draft/engineering-report.pdf",
)
AT_ONCE = 4


def prepare(items: int) -> tuple[str, list[Any]]:
    """A signed-in cookie, and one project of each everyday kind with all that the search needs."""
    client = harness.start()
    from peaksun.accounts.models import Company
    from peaksun.designs.models import Project

    Company.objects.update(tariff_per_kwh="0.35", export_per_kwh="0.08", fuel_per_litre="1.60")
    if items:
        harness.stock_catalog(items, seed=1)
    projects = harness.add_projects(0)
    for project in projects:
        savings = {"annual_use_kwh": max(4000, project.bill.array_wp * 2)}
        Project.objects.filter(pk=project.pk).update(
            document=project.document | {"savings": savings}
        )
    return f"sessionid={client.cookies['sessionid'].value}", projects


def memory_mb(pid: int, field: str) -> int:
    line = next(
        line
        for line in Path(f"/proc/{pid}/status").read_text().splitlines()
        if line.startswith(field)
    )
    return int(line.split()[1]) // 1024


def measure(items: int) -> dict[str, Any]:
    cookie, projects = prepare(items)
    command = [
        sys.executable,
        str(Path(__file__).parent.parent / "manage.py"),
        "serve",
        "--port",
        "0",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address, opener = server.stdout.readline().split()[3], build_opener(ProxyHandler({}))

            def get(path: str) -> bytes:
                request = Request(address + path, headers={"Cookie": cookie, "HX-Request": "true"})
                with opener.open(request, timeout=300) as response:
                    return bytes(response.read())

            memory, searches = {"started": memory_mb(server.pid, "VmRSS")}, {}
            for project in projects:
                start = time.perf_counter()
                tried = re.search(
                    r"one of ([\d,]+) designs",
                    get(f"projects/{project.pk}/options/found/").decode(),
                )
                seconds = round(time.perf_counter() - start, 2)
                searches[str(project)] = {
                    "s": seconds,
                    "designs": int(tried[1].replace(",", "")) if tried else 0,
                }
            with ThreadPoolExecutor(AT_ONCE) as users:
                list(
                    users.map(
                        get,
                        (f"projects/{project.pk}/{page}" for project in projects for page in PAGES),
                    )
                )
            memory["peak"] = memory_mb(server.pid, "VmHWM")
        finally:
            server.terminate()
    times = [search["s"] for search in searches.values() if search["designs"]]
    return {
        "search_s": {"median": statistics.median(times), "slowest": max(times)},
        "memory_mb": memory,
        "each": searches,
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--items", type=int, default=0, help="made-up catalog items; default: the starter catalog"
    )
    parser.add_argument("--json", action="store_true", help="print one line")
    options = parser.parse_args()
    print(json.dumps(measure(options.items), indent=None if options.json else 2))
