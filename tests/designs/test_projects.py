import json

from django.core.files.uploadedfile import SimpleUploadedFile

from peaksun.catalog.models import Module
from peaksun.designs.models import Project
from peaksun.irradiation.models import Site

from ..helpers import case, make_project, saved, submit


def upload(client, content):
    content = content if isinstance(content, bytes) else json.dumps(content).encode()
    return client.post("/projects/import/", {"file": SimpleUploadedFile("design.json", content)})


def test_export_then_import_gives_the_same_design(as_installer, project):
    exported = as_installer.get(f"/projects/{project.pk}/design.json")
    assert exported["Content-Disposition"] == 'attachment; filename="sample-customer.json"'
    assert upload(as_installer, exported.content).status_code == 302
    assert Project.objects.exclude(pk=project.pk).get().design == project.design


def test_importing_a_worked_example_keeps_its_equipment_and_picks_the_rest(as_installer):
    upload(as_installer, case("clinic"))
    design = Project.objects.get().design
    assert (design.module.pmax_w, design.module.price_is_sample, design.controller.kind) == (
        190,
        True,
        "mppt",
    )


def test_a_bad_import_names_the_field_and_stores_nothing(as_installer):
    assert (
        "loads[0].hours: must be at most 24"
        in upload(as_installer, case("clinic", loads=[{"watts": 1, "hours": 25}])).text
    )
    assert (
        "command line only"
        in upload(as_installer, case("clinic") | {"site": {"weather_file": "a.epw"}}).text
    )
    assert "not a JSON design file" in upload(as_installer, b"%PDF-1.7").text
    assert not Project.objects.exists()


def test_a_duplicate_is_independent(as_installer, project):
    next_page = as_installer.post(f"/projects/{project.pk}/duplicate/").url
    submit(as_installer, next_page, customer_name="Another sample")
    copy = Project.objects.exclude(pk=project.pk).get()
    assert (copy.design.module, copy.design.name) == (project.design.module, "")
    assert (copy.customer.name, saved(project).customer.name) == (
        "Another sample",
        "Sample customer",
    )


def test_archive_and_restore(as_installer, project):
    as_installer.post(f"/projects/{project.pk}/archive/", follow=True)
    assert "Sample customer" not in as_installer.get("/").text
    assert "Sample customer" in as_installer.get("/?archived=1").text
    as_installer.post(f"/projects/{project.pk}/restore/", follow=True)
    assert "Sample customer" in as_installer.get("/").text


def test_search_ignores_case_accents_and_the_okina(as_installer, installer, project):
    make_project(installer, customer={"name": "Sample lodge"}, site={"location": "nukualofa"})
    for query in ("NUKUALOFA", "nuku'alofa lodge"):
        page = as_installer.get("/", {"q": query}).text
        assert ("Sample lodge" in page, "Sample customer" in page) == (True, False)
    assert "No project matches" in as_installer.get("/", {"q": "%\0", "page": "x"}).text


def test_a_catalog_or_site_edit_changes_a_project_only_when_asked(as_installer, project):
    Module.objects.filter(model=project.design.module.model).update(cost=999)
    Site.objects.filter(slug="suva").update(day_temp_c=31)
    for step in ("customer", "site", "loads", "equipment"):
        assert submit(as_installer, f"/projects/{project.pk}/{step}/").status_code == 302
    assert saved(project).design.module == project.design.module
    assert (
        "changed this project's module, site"
        in as_installer.get(f"/projects/{project.pk}/quotation/").text
    )
    as_installer.post(f"/projects/{project.pk}/update/")
    design = saved(project).design
    assert (design.module.cost, design.site.record.day_temp_c[0]) == (999, 31)


def test_updating_replaces_a_pick_that_was_withdrawn(as_installer, project):
    Module.objects.filter(model=project.design.module.model).update(active=False)
    as_installer.post(f"/projects/{project.pk}/update/")
    assert saved(project).design.module.model != project.design.module.model
