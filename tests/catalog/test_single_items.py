"""PVsyst files and the CEC list, from the page to the catalog."""

import pytest

from peaksun.catalog.models import Inverter, Module, ModuleList

from .samples import OND, PAN, SAM, bring


def submit(client, url, **typed):
    form = client.get(url).context["form"]
    shown = {field.name: field.value() for field in form if field.value() not in (None, False)}
    return client.post(url, shown | {"tolerance_pct": 2} | typed)


def test_a_pan_file_adds_a_module_and_then_updates_it(as_admin):
    submit(
        as_admin, bring(as_admin, "modules", PAN, "a.PAN"), cost="1,150.50", max_series_fuse_a="25"
    )
    url = bring(as_admin, "pvsyst", PAN.replace("Voc=40.00", "Voc=40.50"), "a.PAN")
    assert "40 → <b>40.5" in " ".join(as_admin.get(url).text.split())
    submit(as_admin, url)
    module = Module.objects.get(model="SM-400")
    assert (module.voc_v, module.cost, module.price_is_sample, module.max_series_fuse_a) == (
        40.5,
        1150.5,
        False,
        25,
    )


def test_what_an_ond_file_lacks_is_asked_for(as_admin):
    url = bring(as_admin, "pvsyst", OND.replace("IMaxDC=32.0", "IMaxDC=0.0"), "a.OND")
    assert (
        "Needed to check designs" in submit(as_admin, url).context["form"].errors["max_input_a"][0]
    )
    submit(as_admin, url, max_input_a="15")
    inverter = Inverter.objects.get(model="SI-5K")
    assert (inverter.ac_w, inverter.max_input_a, inverter.active, inverter.price_is_sample) == (
        5000,
        15,
        True,
        True,
    )


def test_a_binary_pan_file_says_what_to_bring(as_admin):
    assert (
        "ask the maker"
        in as_admin.get(bring(as_admin, "modules", b"\x0bVersion 5\x00\x9b;", "old.pan")).text
    )


@pytest.fixture
def newer_list(as_admin):
    url = bring(as_admin, "cec", SAM, "CEC Modules.csv")
    assert as_admin.get(url).context["count"] == 3
    as_admin.post(url)
    return as_admin


def test_a_click_adds_a_listed_module_once_at_a_sample_price(newer_list):
    Module.objects.exclude(model="100 W, 36 cells").delete()
    for _ in range(2):
        answer = newer_list.post(
            "/catalog/cec/add/", {"name": "Sample Inc. SM-360H"}, headers={"HX-Request": "true"}
        )
    module = Module.objects.get(model="SM-360H")
    assert f"/admin/catalog/module/{module.pk}/change/" in answer.text
    assert (module.cells, module.isc_coeff_pct, module.active) == (72, None, True)
    assert (module.cost, module.price_is_sample) == (252, True)  # 360 W at the other's 0.70 a watt


def test_a_listed_module_that_cannot_be_right_has_to_be_corrected(newer_list):
    page = newer_list.post(
        "/catalog/cec/add/", {"name": "Sample Inc. SM-ODD", "q": "odd"}, follow=True
    ).text
    assert "20 cells in series cannot give 47.1 V" in page
    assert "Correct and add" in page
    assert not Module.objects.filter(model="SM-ODD").exists()


def test_a_newer_list_is_searched_until_it_is_forgotten(newer_list):
    assert newer_list.get("/catalog/cec/?q=sample sm").context["found"] == 3
    newer_list.post("/catalog/cec/reset/")
    assert not ModuleList.objects.exists()
    assert "21,535 tested modules. It dates from March 2019" in newer_list.get("/catalog/cec/").text
