"""What leads a new installer on."""

import re

from peaksun.wizard.common.glossary import TERMS, terms_on
from peaksun.wizard.common.navigation import OPTIONAL_PAGES, STEP_SLUGS, step_url
from peaksun.wizard.sections.assumptions import HELP, LABELS
from tests.helpers import make_project, submit


def test_every_term_is_on_some_page_and_every_assumption_is_explained():
    assert {term for step in (*STEP_SLUGS, *OPTIONAL_PAGES) for term in terms_on(step)} == set(
        TERMS.values()
    )
    assert set(HELP) == set(LABELS)


def test_the_rows_of_a_load_table_share_one_list_of_terms(as_installer, project):
    page = as_installer.get(step_url(project, "loads")).text
    assert page.count("Watts divided by volt-amperes") == 1
    assert page.count("What the terms mean</button>") == len(project.design.loads) + 1


def test_giving_what_the_search_lacks_leads_back_to_it(as_installer, installer):
    project = make_project(installer, backup="generator-all")
    found = as_installer.get(f"{step_url(project, 'options')}found/").text
    link = re.search(r'href="([^"]+)">The best size depends', found)[1]
    assert submit(as_installer, link, fuel_per_litre="1.6").url == step_url(project, "options")
