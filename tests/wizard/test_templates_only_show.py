"""Views work everything out. A template of a project or a quotation only shows what it is given."""

import sys
from pathlib import Path

import pytest
from django.db import connection
from django.template import engines
from django.template.backends.django import Template

from peaksun import engine
from peaksun.designs.designer import Designer
from peaksun.wizard.common.navigation import OPTIONAL_PAGES, STEP_SLUGS

from ..factories import PhotoFactory, UserFactory
from ..helpers import form_data, issued

WATCHED = ("wizard/", "quotes/", "designs/", "load_imports/")
ENGINE = Path(engine.__file__).parent
CALCULATIONS = {"size", "select", "simulate", "search", "dispatch", "price_design", "monthly_chart"}


class Watch:
    """Notes each query and each calculation that starts while a watched template renders."""

    def __init__(self):
        self.template = None
        self.seen = set()
        self.faults = set()

    def render(self, name, render):
        if self.template or not name.startswith(WATCHED):
            return render()
        self.template = name
        self.seen.add(name)
        sys.setprofile(self.note_call)
        try:
            return render()
        finally:
            sys.setprofile(None)
            self.template = None

    def note_call(self, frame, event, _argument):
        code = frame.f_code
        is_calculation = event == "call" and code.co_qualname in CALCULATIONS
        if is_calculation and Path(code.co_filename).is_relative_to(ENGINE):
            self.faults.add(f"{self.template} calls {code.co_qualname}")

    def note_query(self, execute, sql, *arguments):
        if self.template:
            self.faults.add(f"{self.template} reads {sql.partition(' FROM ')[2][:80]}")
        return execute(sql, *arguments)


@pytest.fixture
def watch(db, monkeypatch):
    watch = Watch()
    render = Template.render

    def watched_render(template, context=None, request=None):
        return watch.render(
            template.template.name or "", lambda: render(template, context, request)
        )

    monkeypatch.setattr(Template, "render", watched_render)
    with connection.execute_wrapper(watch.note_query):
        yield watch


def test_no_page_queries_or_calculates_while_it_renders(watch, priced_project, as_admin):
    project = priced_project
    project.shared_with.add(UserFactory(username="colleague"))
    PhotoFactory(project=project)
    quotation = issued(project)
    pages = [*STEP_SLUGS, *OPTIONAL_PAGES, "price", "costs", "money", "compare", "sharing"]
    urls = [f"/projects/{project.pk}/{page}/" for page in pages]
    urls += ["/", f"/users/{project.owner_id}/projects/", "/tariffs/", quotation.customer_path]
    for url in urls:
        assert as_admin.get(url).status_code == 200, url
    assert {"wizard/review.html", "quotes/step.html", "quotes/pdf/quotation.html"} <= watch.seen
    assert watch.faults == set()


@pytest.mark.parametrize("step", ["site", "loads", "equipment"])
def test_the_live_panel_is_given_its_price(watch, as_installer, project, step):
    url = f"/projects/{project.pk}/{step}/"
    panel = as_installer.post(f"{url}?preview", form_data(as_installer.get(url)))
    price = panel.context["draft_price"]
    assert price.currency.format(price.total) in panel.text
    assert watch.faults == set()


def test_the_watch_notices_a_template_that_computes(watch, project):
    template = engines["django"].from_string("{{ project.photos.count }} {{ evaluate }}")
    template.template.name = "wizard/sample.html"
    template.render({"project": project, "evaluate": lambda: Designer().evaluate(project.design)})
    assert "wizard/sample.html calls size" in watch.faults
    assert any('reads "designs_photo"' in fault for fault in watch.faults)
