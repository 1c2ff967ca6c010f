"""Times the upload, preview and import of 20,000 made-up modules, through the real views.

    python -m benchmarks.catalog_import [ROWS]

It uses a new SQLite database in a temporary folder. Processor time is printed too, since a busy
machine stretches only the elapsed time.
"""

import os
import random
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from decimal import Decimal

import django
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

LIMIT_S = 20


def made_up_modules(count: int, seed: int) -> Iterator[dict[str, object]]:
    """Modules with every column that a data sheet fills.

    Another seed gives the same modules other ratings and prices.
    """
    chance = random.Random(seed)
    for number in range(count):
        cells = chance.choice((54, 60, 72))
        isc_a = round(chance.uniform(9, 14), 2)
        voc_v = round(cells * chance.uniform(0.65, 0.7), 2)
        vmp_v = round(0.83 * voc_v, 2)
        imp_a = round(0.94 * isc_a, 2)
        yield {
            "make": f"Sample maker {number % 200}",
            "model": f"SM-{number}",
            "sku": f"S{number:06}",
            "cost": Decimal(chance.randrange(8000, 30000)) / 100,
            "pmax_w": round(vmp_v * imp_a),
            "cells": cells,
            "voc_v": voc_v,
            "vmp_v": vmp_v,
            "isc_a": isc_a,
            "imp_a": imp_a,
            "tolerance_pct": 3,
            "pmax_coeff_pct": -0.35,
            "voc_coeff_pct": -0.27,
            "isc_coeff_pct": 0.05,
            "vmp_coeff_pct": None,
            "max_system_v": 1500,
            "max_series_fuse_a": 25,
            "length_m": 2.278,
            "width_m": 1.134,
            "certifications": "IEC 61215, IEC 61730",
            "warranty_years": 12,
            "charge_current_a": None,
            "price_is_sample": False,
            "active": True,
            "notes": "",
        }


def time_import(client: Client, title: str, subject: str, name: str, content: bytes) -> None:
    """Upload a file, preview it and confirm it, and print how long that took."""
    started_s = time.perf_counter()
    started_cpu_s = time.process_time()
    file = SimpleUploadedFile(name, content)
    url = client.post(f"/catalog/import/{subject}/", {"file": file})["Location"]
    preview = client.post(url, {"start": 1}).text
    fingerprint = re.findall(r'name="fingerprint" value="(\w+)"', preview)[0]
    preview_s = time.perf_counter() - started_s
    answer = client.post(url, {"start": 1, "action": "confirm", "fingerprint": fingerprint})
    total_s = time.perf_counter() - started_s
    cpu_s = time.process_time() - started_cpu_s
    if answer.status_code != 302:
        sys.exit(f"{title}: not imported")
    print(
        f"{title:24} preview {preview_s:5.1f} s, in all {total_s:5.1f} s "
        f"(processor {cpu_s:4.1f} s; limit {LIMIT_S} s)"
    )


def measure(count: int) -> None:
    from peaksun.accounts.models import Company, User
    from peaksun.catalog.importing.exporting import as_csv, as_xlsx
    from peaksun.catalog.importing.kinds import MODULES
    from peaksun.config.installation import prepare

    prepare()
    Company.objects.update_or_create(pk=1, defaults={"name": "Sample Solar"})
    client = Client(headers={"host": "127.0.0.1"})
    client.force_login(User.objects.create_superuser("admin"))
    first = list(made_up_modules(count, seed=1))
    second = list(made_up_modules(count, seed=2))
    time_import(client, "CSV, all new", "modules", "a.csv", as_csv(MODULES, first, "USD"))
    time_import(client, "CSV, all changed", "modules", "b.csv", as_csv(MODULES, second, "USD"))
    prices = "SKU,Price\n" + "".join(f"{module['sku']},{module['cost']}\n" for module in first)
    time_import(client, "Price list, all changed", "prices", "c.csv", prices.encode())
    MODULES.model.objects.filter(make__startswith="Sample maker").delete()
    time_import(client, "xlsx, all new", "modules", "d.xlsx", as_xlsx(MODULES, first, "USD"))
    print(f"Imported modules in the catalog: {MODULES.model.objects.exclude(sku='').count():,}")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(PEAKSUN_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="peaksun.config.settings")
        django.setup()
        measure(int(sys.argv[1]) if len(sys.argv) > 1 else 20_000)


if __name__ == "__main__":
    main()
