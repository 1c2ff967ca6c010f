import gzip

import pytest

from benchmarks.made_up import catalog_rows
from peaksun.catalog.models import Module
from peaksun.wizard.common.navigation import step_url
from peaksun.wizard.steps.equipment import MOST_LISTED

from ..factories import ModuleFactory
from ..helpers import form_data, saved, submit


@pytest.fixture
def url(project):
    rows = catalog_rows(3000, seed=1)["modules"]
    rows[0] |= {"make": "Pipe | Co", "model": "Ébène 400", "cost": "9000"}
    Module.objects.bulk_create(ModuleFactory.build(**row) for row in rows)
    return step_url(project, "equipment")


def models_in(response):
    return [
        label for value, label in response.context["form"].fields["module"].choices if "|" in value
    ]


def test_a_long_list_is_cut_short_around_the_pick(as_installer, url, project):
    page = as_installer.get(url)
    assert len(models_in(page)) == MOST_LISTED
    assert project.design.module.name in models_in(page)
    assert len(gzip.compress(page.content)) < 30_000
    assert "module_search" in form_data(page) and "battery_search" not in form_data(page)


def test_a_search_finds_a_model_and_saves_nothing(as_installer, url, project):
    page = submit(as_installer, url, module_search="400 ÉBÈNE", search="1")
    assert models_in(page) == ["Pipe | Co Ébène 400"]
    assert saved(project).revision == project.revision
    assert (
        "No model matches"
        in submit(as_installer, url, module_search="no such thing", search="1").text
    )


def test_a_model_that_was_found_can_be_chosen_whatever_is_searched_next(as_installer, url, project):
    assert (
        submit(as_installer, url, module="Pipe | Co|Ébène 400", module_search="other").status_code
        == 302
    )
    assert saved(project).design.module.name == "Pipe | Co Ébène 400"
