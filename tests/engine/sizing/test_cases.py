"""The guidelines' worked examples: exact to 0.2%, and within 1% of the print."""

import pytest
from pytest import approx

from ...helpers import CASES, case, checks, figures, sized


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(("column", "tolerance"), [("expect", 0.002), ("printed", 0.01)])
def test_worked_example(name, column, tolerance):
    found = figures(case(name))
    for key, value in CASES[name][column].items():
        assert found[key] == approx(value, rel=tolerance), key


@pytest.mark.parametrize("name", CASES)
def test_every_figure_has_its_working_and_no_example_is_unsafe(name):
    sheet = sized(case(name)).sheet
    assert all(
        figure.formula and figure.values and figure.source for figure in sheet.figures.values()
    )
    assert sheet.at_level("error") == []


def test_the_working_shows_the_guidelines_own_numbers():
    figure = sized(case("backup-mppt")).sheet.figures["array.required_wh"]
    assert (figure.values, figure.source) == (
        "2,955 ÷ (0.9 × 0.8 × 0.95 × 0.97)",
        "SEIAPI 2020, §19.2",
    )


def test_example_12_without_rounding():
    module = {"pmax_w": 270, "imp_a": 7.14, "isc_a": 7.6}
    assert figures(case("backup-mppt", module=module))["array.derated_module_w"] == approx(
        219.7, abs=0.05
    )


@pytest.mark.parametrize(
    ("name", "required_wh", "modules"), [("backup-mppt", 3563, 4), ("backup-ac-coupled", 3109, 4)]
)
def test_examples_15_and_20_used_directly(name, required_wh, modules):
    found = figures(case(name, assumptions={"direct_use_pct": 100}))
    assert (found["array.required_wh"], found["array.min_modules"]) == (
        approx(required_wh, abs=1),
        modules,
    )


def test_example_16_needs_two_modules_in_series():
    assert figures(case("backup-mppt"))["strings.min_modules"] == 2


def test_example_19_rounds_five_modules_up_to_six():
    found = figures(case("backup-mppt", controller={"max_pv_v": 100}))
    assert (found["array.series"], found["array.strings"], found["array.rated_wp"]) == (2, 3, 1320)
    assert found["controller.min_input_a"] == approx(23.2, abs=0.05)


def test_example_22_at_the_data_sheets_140_volts_fails_example_23():
    design = case("backup-ac-coupled", pv_inverter={"mppt_min_v": 140})
    assert (figures(design)["strings.min_modules"], figures(design)["array.modules"]) == (6, 6)
    design["arrays"][0]["modules"] = 5
    fault = checks(design)["string-min-voltage"]
    assert fault.level == "error"
    assert "at least 6 in series" in fault.message


def test_the_2012_example_is_two_strings_of_eight():
    found = figures(case("grid-tied"))
    assert (found["array.strings"], found["array.series"]) == (2, 8)


def test_the_workshops_4_22_strings_round_up_by_default():
    assert figures(case("off-grid-pwm", assumptions={"round_strings": "up"}))["array.strings"] == 5


def test_the_paho_clinic_splits_over_four_controllers():
    found = figures(case("clinic", controller={"rated_a": 100, "max_pv_v": 150}))
    assert (found["controller.count"], found["controller.min_a"]) == (4, approx(324.58, abs=0.01))


@pytest.mark.parametrize("name", ["grid-tied", "grid-tied-male", "off-grid-mppt", "clinic"])
def test_the_defaults_are_the_guidelines_values(name):
    stated, bare = case(name), case(name)
    del bare["assumptions"]
    bare.get("battery", {}).pop("max_dod_pct", None)
    bare.get("pv_inverter", {}).pop("efficiency_pct", None)
    assert figures(bare) == figures(stated)
