"""Installers who work through the wizard over HTTP, and a check that all they were told is saved is
there.
"""

import io
import itertools
import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import requests
from PIL import Image

from .helpers import PASSWORD, form_data
from .processes import run

_KINDS = (
    ("off-grid", "suva", {"preset": "clinic"}),
    ("grid-battery", "apia", {"preset": "shop"}),
    ("grid-tied", "port-vila", {"size_preset": "6"}),
)
_SEED = """
from django.contrib.auth.hashers import make_password
from factory import Transformer
from peaksun.catalog.models import PRICED_MODELS
from peaksun.config.installation import prepare
from tests.factories import AdminFactory, CompanyFactory, UserFactory
prepare()
CompanyFactory()
for model in PRICED_MODELS:
    model.objects.update(price_is_sample=False)
password = Transformer.Force(make_password({password!r}))  # Hashed once for all.
AdminFactory(username="admin", password=password)
for number in range({count}):
    UserFactory(username=f"installer{{number}}", password=password)
"""
_AUDIT = """
import hashlib, json
from peaksun.designs.models import Project
from peaksun.quotes.models import Quotation
print(json.dumps({
    "projects": {p.pk: {
        "customer": p.customer.name,
        "phone": p.customer.phone,
        "site": p.design.site and p.design.site.location,
        "sized": p.readiness != "unfinished",
        "notes": p.design.survey.notes,
        "photos": sorted({each.caption for each in p.photos.all() if each.jpeg and each.thumbnail}),
        "quotations": [q.reference for q in p.quotations.all()],
    } for p in Project.objects.all()},
    "numbers": sorted(Quotation.objects.values_list("number", flat=True)),
    "half_issued": [q.reference for q in Quotation.objects.all() if not (
        hasattr(q, "copy") and hashlib.sha256(q.copy.pdf).hexdigest() == q.pdf_sha256
        and q.copy.content.stamp.reference == q.reference
    )],
}))
"""


def in_shell(data_dir, script, **settings):
    done = run(data_dir, "shell", "-v0", "-c", script, **settings)
    assert done.returncode == 0, done.stderr
    return done.stdout


def seed(data_dir, installers, **settings):
    """A company with real prices, an admin, and users named installer0 and up."""
    in_shell(data_dir, _SEED.format(password=PASSWORD, count=installers), **settings)


def audit(data_dir, **settings):
    return json.loads(in_shell(data_dir, _AUDIT, **settings))


def lost_writes(acknowledged, stored):
    """Everything in which the database differs from what the installers were told."""
    found = stored["projects"]
    faults = [
        f"project {pk}: acknowledged {acknowledged.get(pk)}, stored {found.get(pk)}"
        for pk in sorted({*acknowledged, *found})
        if acknowledged.get(pk) != found.get(pk)
    ]
    if stored["numbers"] != list(range(1, len(stored["numbers"]) + 1)):
        faults.append(f"the quotation numbers have a gap or a repeat: {stored['numbers']}")
    return faults + [f"{reference} is half issued" for reference in stored["half_issued"]]


@dataclass
class Office:
    """What the installers share. Each request goes to the next of the servers."""

    addresses: list
    seconds: float = 600
    tries_again: bool = False
    before_post: object = None
    acknowledged: dict = field(default_factory=dict)
    waits_s: list = field(default_factory=list)
    outages: list = field(default_factory=list)

    def __post_init__(self):
        self.deadline = time.monotonic() + self.seconds

    def work(self, installers, projects_each=1):
        def day(number):
            with Installer(self, f"installer{number}") as installer:
                for turn in range(projects_each):
                    installer.quote(
                        f"Sample customer {number}.{turn}", *_KINDS[(number + turn) % len(_KINDS)]
                    )

        with ThreadPoolExecutor(installers) as pool:
            list(pool.map(day, range(installers)))


class Installer:
    def __init__(self, office, username):
        self.office, self.session, self._turns = office, requests.Session(), itertools.count()
        self.session.trust_env = False  # No proxy.
        self.get("/sign-in/")
        self.post("/sign-in/", {"username": username, "password": PASSWORD})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.session.close()

    def request(self, method, path, **options):
        """With `tries_again`, sends the same request until it is answered, as a person would."""
        office = self.office
        while (left_s := office.deadline - time.monotonic()) > 0:
            address, started = (
                office.addresses[next(self._turns) % len(office.addresses)],
                time.monotonic(),
            )
            try:
                response = self.session.request(
                    method, address + path, allow_redirects=False, timeout=left_s, **options
                )
                if response.status_code != 503:
                    office.waits_s.append(time.monotonic() - started)
                    return response
                office.outages.append(response.text)
            except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError) as error:
                office.outages.append(repr(error))
            assert office.tries_again, f"{method} {path}: {office.outages[-1]}"
            time.sleep(0.2)
        raise TimeoutError(f"{method} {path} was not answered within the run's {office.seconds} s")

    def get(self, path):
        response = self.request("GET", path)
        assert response.status_code == 200, f"GET {path} gave {response.status_code}"
        return response

    def post(self, path, data, expected=(302,), **options):
        if self.office.before_post:
            self.office.before_post(path)
        token = {"csrfmiddlewaretoken": self.session.cookies["csrftoken"]}
        response = self.request("POST", path, data=data | token, **options)
        assert response.status_code in expected, f"POST {path} gave {response.status_code}"
        return response

    def save(self, path, **typed):
        return self.post(path, form_data(self.get(path)) | typed)

    def quote(self, customer, system, site, preset):
        made = self.save("/projects/new/", customer_name=customer, system=system)
        pk = re.search(r"/projects/(\d+)/", made.headers["Location"])[1]
        project, phone, notes = f"/projects/{pk}", f"555 01{pk}", f"Notes for {customer}"
        assert pk not in self.office.acknowledged, f"project {pk} was made twice"

        self.save(f"{project}/site/", location=site)
        with_preset = form_data(
            self.post(f"{project}/loads/", form_data(self.get(f"{project}/loads/")) | preset, [200])
        )
        self.post(f"{project}/loads/?preview", with_preset, [200])
        self.post(f"{project}/loads/", with_preset)
        self.save(f"{project}/equipment/")
        self.save(f"{project}/customer/", phone=phone)
        self.save(f"{project}/survey/", notes=notes)
        self.post(
            f"{project}/photos/",
            {"caption": "The roof"},
            files={"photos": ("roof.png", _picture(int(pk)))},
        )
        self.get(f"{project}/review/")
        self.office.acknowledged[pk] = {
            "customer": customer,
            "phone": phone,
            "site": site,
            "sized": True,
            "notes": notes,
            "photos": ["The roof"],
            "quotations": [self._issue(project)],
        }
        self.get("/")

    def _issue(self, project):
        page = self.get(f"{project}/quotation/")
        warnings = re.findall(r'name="acknowledged" value="(\w+)"', page.text)
        self.post(f"{project}/issue/", form_data(page, "issue-form") | {"acknowledged": warnings})
        page = self.get(f"{project}/quotation/").text
        pdf = re.search(r"/quotations/\d+/files/quotation\.pdf", page)
        assert pdf, f"{project} was not issued"
        assert self.get(pdf[0]).content.startswith(b"%PDF")
        return re.search(r"Quotation (Q-\d+)", page)[1]


def _picture(shade):
    file = io.BytesIO()
    Image.new("RGB", (640, 480), (shade % 256, 120, 60)).save(file, "PNG")
    return file.getvalue()
