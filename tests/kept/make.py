"""Keep what one version of Peaksun stores, so that every later version must open it.

    python tests/kept/make.py NAME [CHECKOUT]

writes NAME.tar.xz beside this file, with the code in CHECKOUT (this one by default). It holds a
database, design files, a backup if that version makes one, and what that version showed for them.
Never make a released set again.
"""

import contextlib
import hashlib
import html
import io
import json
import os
import re
import sqlite3
import sys
import tarfile
import tempfile
from pathlib import Path

import django
from PIL import Image

HERE = Path(__file__).resolve().parent
PASSWORD = "a sample passphrase"
CUSTOMER = {
    "name": "Sample ʻOfa Müller",
    "address": "1 Sample Road\nNukuʻalofa",
    "email": "customer@example.com",
}


def picture(colour):
    file = io.BytesIO()
    Image.new("RGB", (120, 80), colour).save(file, "PNG")
    file.name = "picture.png"
    file.seek(0)
    return file


def digest(response):
    assert response.status_code == 200
    return hashlib.sha256(response.content).hexdigest()


def set_up_company():
    from django.test import Client

    from peaksun.accounts.models import Company, User
    from peaksun.catalog.models import PRICED_MODELS
    from peaksun.config.installation import prepare
    from peaksun.irradiation.models import Site

    prepare()
    Company.objects.create(
        pk=1,
        name="Sample Solar",
        currency="FJD",
        tax_pct="12.5",
        tariff_per_kwh="0.3401",
        logo_png=picture("teal").read(),
    )
    for model in PRICED_MODELS:
        model.objects.update(price_is_sample=False)
    Site.objects.filter(slug="suva").update(min_temp_c=11.5)
    User.objects.create_superuser("admin", password=PASSWORD)
    client = Client(SERVER_NAME="127.0.0.1")
    client.force_login(User.objects.create_user("installer", password=PASSWORD))
    return client


def add_project(client, design):
    file = io.BytesIO(json.dumps(design).encode())
    file.name = "design.json"
    return int(re.search(r"\d+", client.post("/projects/import/", {"file": file}).url)[0])


def issue(client, pk):
    from peaksun.quotes.models import Quotation

    page = client.get(f"/projects/{pk}/quotation/").text
    sent = {
        name: re.findall(f'name="{name}" value="(\\w+)"', page)
        for name in ("fingerprint", "acknowledged")
    }
    client.post(f"/projects/{pk}/issue/", sent)
    return Quotation.objects.get(project=pk, superseded_at=None)


def do_some_work(client, checkout):
    """Every example as a project, then photos, and quotations in each state."""
    from peaksun.accounts.models import Company
    from peaksun.designs.files import read_design, write_design
    from peaksun.designs.models import Photo

    projects = {
        path.stem: add_project(
            client, json.loads(write_design(read_design(path))) | {"customer": CUSTOMER}
        )
        for path in sorted(checkout.glob("examples/*.json"))
    }
    add_project(client, {"format": 1, "system": "off-grid", "name": "Not finished"})
    client.post(f"/projects/{projects['backup']}/archive/")

    surveyed = projects["surveyed"]
    client.post(
        f"/projects/{surveyed}/photos/",
        {"photos": [picture("red"), picture("blue")], "caption": "The roof"},
    )
    issue(client, surveyed)
    client.post(f"/projects/{surveyed}/photos/{Photo.objects.first().pk}/delete/")
    Company.objects.update(markup_pct=30)
    revised = issue(client, surveyed)
    type(client)(SERVER_NAME="127.0.0.1").post(
        revised.customer_path, {"name": "Sample signer", "answer": "accept"}
    )
    client.post(f"/quotations/{issue(client, projects['roof']).pk}/revoke-link/")
    return projects["clinic"]


def use_hourly_features(client):
    """A weather year, metered use and a tariff; then a search, with options offered, adopted and
    issued.
    """
    from peaksun.designs.models import Project
    from peaksun.irradiation.epw import read_epw
    from tests.irradiation.epw_sample import epw_text

    peak = {"days": "weekdays", "from_hour": 17, "until_hour": 21, "per_kwh": "0.55"}
    shop = {
        "system": "grid-battery",
        "site": {"record": read_epw(epw_text()).as_data(), "min_temp_c": 15},
        "loads": [
            {"name": "Lights", "watts": 300, "hours": 4, "times": [[18, 22]], "weekend_pct": 50}
        ],
        "usage": {
            "import_wh": [400 + 50 * (hour % 24) for hour in range(8760)],
            "source": "A sample meter",
        },
        "savings": {
            "tariff": {"per_kwh": "0.31", "periods": [peak], "fixed_per_month": "5"},
            "life_years": 15,
        },
        "control": {"reserve_pct": 30},
    }
    issue(client, add_project(client, shop | {"customer": CUSTOMER}))

    loads = [
        {"name": "Lights", "watts": 120, "hours": 5},
        {"name": "Freezer", "watts": 150, "hours": 10},
    ]
    house = {
        "system": "off-grid",
        "site": {"location": "apia"},
        "loads": loads,
        "control": {"search_size": 150},
    }
    pk = add_project(client, house | {"customer": CUSTOMER})
    found = client.get(f"/projects/{pk}/options/found/").text
    options = [
        html.unescape(token) for token in re.findall(r'name="adopt"\s+value="([^"]+)"', found)
    ]
    client.post(f"/projects/{pk}/options/choose/", {"adopt": options[0], "offered": options})
    design = Project.objects.get(pk=pk).design
    assert design.options and design.sized_by
    issue(client, pk)


def use_company_features(client, pk):
    """An invitation, a shared project and an erased customer, which all leave a history."""
    from peaksun.accounts.models import User
    from peaksun.accounts.users import invite
    from peaksun.designs.models import Project
    from peaksun.designs.sharing import set_shared
    from peaksun.quotes.privacy import erase

    admin = User.objects.get(username="admin")
    invite(user=(colleague := User(username="colleague")), by=admin)
    set_shared(project=Project.objects.get(pk=pk), colleague=colleague, is_shared=True, by=admin)
    erase(
        project_ids=[
            add_project(client, {"system": "off-grid", "customer": {"name": "Sample leaver"}})
        ],
        by=admin,
    )


def what_it_shows(client, folder):
    from django.core.management import call_command

    from peaksun.designs.models import Photo, Project
    from peaksun.quotes.models import Quotation

    (folder / "designs").mkdir()
    sized = {}
    for project in Project.objects.all():
        path = folder / f"designs/{project.pk}.json"
        path.write_bytes(client.get(f"/projects/{project.pk}/design.json").content)
        if project.readiness != "unfinished":
            call_command("size", str(path), "--json", stdout=(output := io.StringIO()))
            sized[project.pk] = json.loads(output.getvalue())
    files = [
        f"/quotations/{quotation.pk}/files/quotation.pdf" for quotation in Quotation.objects.all()
    ]
    for photo in Photo.objects.filter(removed=False):
        files += [
            f"/projects/{photo.project_id}/photos/{photo.pk}.jpg{size}" for size in ("", "?small")
        ]
    return {
        "projects": {project.pk: str(project) for project in Project.objects.all()},
        "sized": sized,
        "sha256": {path: digest(client.get(path)) for path in files},
        "quotations": [
            {
                "id": quotation.pk,
                "project": quotation.project_id,
                "reference": quotation.reference,
                "total": quotation.currency.format(quotation.total),
                "link": quotation.link_token and quotation.customer_path,
                "superseded": quotation.superseded_at is not None,
                "decided_by": quotation.decided_by,
            }
            for quotation in Quotation.objects.all()
        ],
    }


def fill(folder, checkout):
    from django.contrib.sessions.models import Session
    from django.core.management import call_command, get_commands
    from django.db import connection

    client = set_up_company()
    pk = do_some_work(client, checkout)
    if (checkout / "peaksun/designs/simulation").exists():
        use_hourly_features(client)
    if (checkout / "peaksun/designs/sharing.py").exists():
        use_company_features(client, pk)
    (folder / "expected.json").write_text(json.dumps(what_it_shows(client, folder), indent=1))
    Session.objects.all().delete()
    if "backup" in get_commands():
        call_command("backup", str(folder / "backup.zip"))
    with contextlib.closing(sqlite3.connect(connection.settings_dict["NAME"])) as database:
        database.execute("VACUUM INTO ?", [str(folder / "peaksun.sqlite3")])
    connection.close()


def main(name, checkout=HERE.parent.parent):
    checkout = Path(checkout).resolve()
    sys.path.insert(0, str(checkout))
    for variable in [
        name for name in os.environ if name.startswith("PEAKSUN_") or name == "DATABASE_URL"
    ]:
        del os.environ[variable]
    with tempfile.TemporaryDirectory() as data, tempfile.TemporaryDirectory() as folder:
        os.environ.update(PEAKSUN_DATA_DIR=data, DJANGO_SETTINGS_MODULE="peaksun.config.settings")
        django.setup()
        assert Path(sys.modules["peaksun"].__file__).is_relative_to(checkout)
        fill(Path(folder), checkout)
        with tarfile.open(HERE / f"{name}.tar.xz", "w:xz") as kept:
            for path in sorted(Path(folder).iterdir()):
                kept.add(path, path.name)
    print(f"Wrote {kept.name}")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else sys.exit(__doc__)
