"""A guideline or an installation code appears in the wizard as soon as the engine lists it."""

from dataclasses import replace

from peaksun.engine.guidelines import GUIDELINES
from peaksun.engine.guidelines.seiapi import Seiapi
from peaksun.engine.wiring import CODES, DEFAULT_CODE


class SampleGuideline(Seiapi):
    name = "sample"
    untranslated_label = "Sample guideline"
    systems = ("grid-battery", "grid-tied")


def guidelines_offered(client):
    page = client.get("/projects/new/")
    offered = {}
    for system, field in page.context["form"].guideline_fields():
        assert f'name="{field.name}"' in page.text
        offered[system] = [name for name, _label in field.field.choices]
    return offered


def test_a_guideline_is_asked_for_only_where_there_is_a_choice(as_installer):
    assert guidelines_offered(as_installer) == {
        "off-grid": ["seiapi", "paho"],
        "grid-tied": ["seiapi", "jica"],
    }


def test_a_new_guideline_is_offered_for_the_systems_that_it_covers(as_installer, monkeypatch):
    monkeypatch.setitem(GUIDELINES, "sample", SampleGuideline())
    assert guidelines_offered(as_installer) == {
        "off-grid": ["seiapi", "paho"],
        "grid-battery": ["seiapi", "sample"],
        "grid-tied": ["seiapi", "jica", "sample"],
    }


def test_a_new_installation_code_is_offered(as_installer, project, monkeypatch):
    code = replace(DEFAULT_CODE, name="sample", untranslated_label="Sample code")
    monkeypatch.setitem(CODES, "sample", code)
    page = as_installer.get(f"/projects/{project.pk}/cables/")
    assert '<option value="sample">Sample code</option>' in page.text
