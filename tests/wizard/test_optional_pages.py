"""Roofs, shade, layout, cables, the survey, retrofits and local units, through plain form posts."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfReader

from peaksun.designs.models import Project

from ..helpers import form_data, issued, make_project, saved, submit
from .test_steps import url


def with_new_row(client, address, kind, **typed):
    page = submit(client, address, add=kind)
    prefix = page.context["form"].tables[kind][-1].prefix
    return client.post(
        address, form_data(page) | {f"{prefix}-{name}": text for name, text in typed.items()}
    )


def photo_upload(name="roof.jpg"):
    """As a phone held upright saves it: on its side, with a tag that says so and a location."""
    exif, output = Image.Exif(), io.BytesIO()
    exif[0x0112] = 6
    exif.get_ifd(0x8825)[1] = "S"
    Image.new("RGB", (4000, 3000), "teal").save(output, "JPEG", exif=exif)
    return SimpleUploadedFile(name, output.getvalue())


def test_roofs_come_and_go_and_each_keeps_its_area(as_installer, installer):
    project = make_project(
        installer, arrays=[{"tilt": 20}, {"azimuth": 90, "area": {"width_m": 9, "depth_m": 4}}]
    )
    with_new_row(as_installer, url(project, "site"), "roof", azimuth="270", name="West")
    as_installer.post(
        url(project, "site"), form_data(submit(as_installer, url(project, "site"), remove="roof-0"))
    )
    east, west = saved(project).design.arrays
    assert (east.azimuth, east.area.width_m, west.name, west.area) == (90, 9, "West", None)


def test_shade_is_saved_and_outlasts_the_site_step(as_installer, project):
    with_new_row(
        as_installer,
        url(project, "shade"),
        "obstacle",
        from_bearing="340",
        to_bearing="20",
        elevation="55",
    )
    with_new_row(
        as_installer,
        url(project, "shade"),
        "hours",
        from_hour="6",
        to_hour="8",
        months="Nov-Jan, jul",
    )
    submit(as_installer, url(project, "site"), location="apia")
    site = saved(project).design.site
    assert (site.obstacles[0].span, site.shaded_hours[0].months) == (40, (1, 7, 11, 12))


@pytest.mark.parametrize(
    ("kind", "typed", "field", "message"),
    [
        (
            "obstacle",
            {"from_bearing": "10", "to_bearing": "40", "elevation": "95"},
            "elevation",
            "at most 90",
        ),
        (
            "obstacle",
            {"name": "Palm", "to_bearing": "40", "elevation": "9"},
            "from_bearing",
            "required",
        ),
        ("hours", {"from_hour": "15", "to_hour": "5"}, "to_hour", "24-hour clock"),
        ("hours", {"from_hour": "6", "to_hour": "8", "months": "Wet"}, "months", "not a month"),
    ],
)
def test_a_bad_row_is_marked_and_nothing_is_saved(
    as_installer, project, kind, typed, field, message
):
    page = with_new_row(as_installer, url(project, "shade"), kind, **typed)
    assert message in page.context["form"].tables[kind][0].errors[field][0]
    assert saved(project).design == project.design


def test_half_an_area_is_marked_and_a_small_one_is_an_error(as_installer, project):
    page = submit(as_installer, url(project, "layout"), **{"area-0-width_m": "1,5"})
    assert "depth_m" in page.context["form"].tables["area"][0].errors
    submit(as_installer, url(project, "layout"), **{"area-0-width_m": "1,5", "area-0-depth_m": "1"})
    assert (saved(project).design.arrays[0].area.width_m, saved(project).readiness) == (
        1.5,
        "problems",
    )


def test_feet_and_fahrenheit_are_stored_as_metres_and_celsius(as_installer, company, project):
    company.imperial_units, company.wiring_code = True, "nec"
    company.save()
    submit(as_installer, url(project, "cables"), array_run_m="50")
    submit(as_installer, url(project, "site"), min_temp_c="50")
    design = saved(project).design
    assert (design.cables.array_run_m, design.cables.battery_run_m, design.site.min_temp_c) == (
        15.24,
        2,
        10,
    )
    assert form_data(as_installer.get(url(project, "cables")))["array_run_m"] == ["50"]
    review = as_installer.get(url(project, "review")).text
    assert "AWG" in review
    assert "10 °C (50 °F)" in review


def test_the_companys_supply_decides_the_inverter(company, installer):
    company.supply_v, company.supply_hz = 120, 60
    company.save()
    design = make_project(installer).design
    assert (design.battery_inverter.ac_v, design.supply.frequency_hz) == (120, 60)


def test_changing_the_supply_picks_again(as_installer, project):
    submit(as_installer, url(project, "customer"), voltage_v="120", frequency_hz="60")
    assert (saved(project).design.battery_inverter.ac_v, saved(project).readiness) == (120, "ready")


def test_coordinates_are_taken_in_degrees_and_minutes(as_installer, project):
    typed = {
        "location": "+custom",
        "latitude": "18°08'S",
        "longitude": "178 25 E",
        "horizontal_psh": "5",
    }
    submit(as_installer, url(project, "site"), **typed)
    site = saved(project).design.site
    assert (site.latitude, site.longitude) == pytest.approx((-18.1333, 178.4167), abs=1e-4)


def test_a_wiring_for_critical_loads_asks_for_them_and_a_generator_leaves_with_it(
    as_installer, project
):
    submit(as_installer, url(project, "customer"), backup="generator-critical")
    assert "at least one load as critical" in submit(as_installer, url(project, "loads")).text
    submit(as_installer, url(project, "loads"), **{"load-2-critical": "on"})
    assert saved(project).design.generator.rated_w
    submit(as_installer, url(project, "customer"), system="grid-tied")
    assert (saved(project).design.backup, saved(project).design.generator) == (None, None)


def test_a_retrofit_takes_its_nameplates_and_checks_them(as_installer, project):
    submit(as_installer, url(project, "customer"), system="grid-battery", retrofit="on")
    assert "existing modules" in submit(as_installer, url(project, "equipment")).text
    module = {
        "pmax_w": 300,
        "voc_v": 40,
        "vmp_v": 32,
        "isc_a": 9.8,
        "imp_a": 9.3,
        "voc_coeff_pct": -0.3,
    }
    typed = {f"module_{name}": value for name, value in module.items()} | {
        "modules_0": 10,
        "series_0": 10,
    }
    typed |= {"pv_inverter_ac_w": 3000, "pv_inverter_max_dc_v": 400}
    assert submit(as_installer, url(project, "equipment"), **typed).status_code == 302
    # 10 × 40 V × (1 + 0.3% × 10 °C) = 412 V.
    assert (
        "412 V" in as_installer.get(url(project, "review")).context["evaluation"].errors[0].message
    )
    assert form_data(as_installer.get(url(project, "equipment")))["module_pmax_w"] == ["300"]


def test_the_survey_is_kept_in_the_design_and_a_problem_is_a_warning(as_installer, project):
    submit(
        as_installer,
        url(project, "survey"),
        structure="problem",
        notes="Dogs",
        **{"structure-note": "<b>Rust"},
    )
    assert saved(project).design.survey.notes == "Dogs"
    assert "&lt;b&gt;Rust" in as_installer.get(url(project, "quotation")).text
    assert saved(project).design.module == project.design.module


def test_a_photo_is_turned_upright_shrunk_and_stripped(as_installer, project):
    uploads = [photo_upload(), SimpleUploadedFile("notes.jpg", b"text")]
    page = as_installer.post(
        url(project, "photos"), {"photos": uploads, "caption": "Roof"}, follow=True
    )
    assert "notes.jpg was not added" in page.text
    image = Image.open(
        io.BytesIO(
            as_installer.get(f"{url(project, 'photos')}{project.photos.get().pk}.jpg").content
        )
    )
    assert (image.size, dict(image.getexif())) == ((1050, 1400), {})


def test_an_issued_report_keeps_a_photo_that_is_removed_later(as_installer, priced_project):
    def photos_in(address):
        return sum(
            len(page.images)
            for page in PdfReader(io.BytesIO(as_installer.get(address).content)).pages
        )

    as_installer.post(url(priced_project, "photos"), {"photos": photo_upload()})
    quotation = issued(priced_project)
    as_installer.post(f"{url(priced_project, 'photos')}{priced_project.photos.get().pk}/delete/")
    assert photos_in(f"/quotations/{quotation.pk}/files/engineering-report.pdf") > 0
    assert photos_in(url(priced_project, "draft") + "engineering-report.pdf") == 0


def test_the_diagram_downloads_as_svg(as_installer, project):
    response = as_installer.get(f"/projects/{project.pk}/diagram.svg")
    assert (response["Content-Type"], response.content[:4]) == ("image/svg+xml", b"<svg")
    assert response["Content-Disposition"].startswith("attachment")


def test_every_option_survives_export_and_import(as_installer, installer):
    project = make_project(
        installer,
        backup="generator-all",
        site={
            "location": "suva",
            "cyclones": False,
            "shaded_hours": [{"from_hour": 6, "to_hour": 8}],
        },
        arrays=[{"area": {"width_m": 9, "depth_m": 4}}],
        cables={"array_run_m": 12},
        survey={"notes": "Seen"},
    )
    exported = as_installer.get(f"/projects/{project.pk}/design.json").content
    as_installer.post("/projects/import/", {"file": SimpleUploadedFile("design.json", exported)})
    assert Project.objects.exclude(pk=project.pk).get().design == saved(project).design


@pytest.mark.parametrize(
    ("change", "kept"),
    [
        ({"retrofit": "on"}, {}),
        ({"system": "off-grid"}, {"recharge_days": 2}),
        ({"system": "grid-tied"}, {"array_kwp": 3, "budget": 90_000}),
    ],
)
def test_a_goal_that_the_new_kind_of_system_cannot_show_is_cleared(
    as_installer, installer, change, kept
):
    goal = {"array_kwp": 3, "budget": 90_000, "recharge_days": 2, "no_export": True}
    project = make_project(installer, system="grid-battery", coupling="hybrid", goal=goal)
    submit(as_installer, url(project, "customer"), **change)
    assert saved(project).design.goal.model_dump(exclude_defaults=True) == kept


def test_existing_equipment_stays_with_the_retrofit_and_goes_with_it(as_installer, installer):
    existing = {
        "module": {"pmax_w": 301},
        "pv_inverter": {"ac_w": 3001},
        "arrays": [{"modules": 10, "series": 10}],
    }
    project = make_project(
        installer, system="grid-battery", coupling="ac", retrofit=True, **existing
    )
    submit(as_installer, url(project, "customer"), system="off-grid", coupling="ac")
    assert (saved(project).design.pv_inverter.ac_w, saved(project).design.arrays[0].series) == (
        3001,
        10,
    )
    submit(as_installer, url(project, "customer"), retrofit="")
    design = saved(project).design
    assert (design.module.make, design.pv_inverter.make, design.arrays[0].modules) == (
        "Generic",
        "Generic",
        None,
    )


def test_a_range_is_stated_in_the_companys_units(as_installer, company, project):
    company.imperial_units = True
    company.save()
    assert (
        "Must be at most 212, not 230"
        in submit(as_installer, url(project, "site"), max_cell_temp_c="230").text
    )


def test_every_phase_gets_an_inverter_off_the_grid(as_installer, project):
    submit(as_installer, url(project, "customer"), phases="3")
    inverter = saved(project).design.battery_inverter
    assert inverter.phases == 3 or inverter.count % 3 == 0
