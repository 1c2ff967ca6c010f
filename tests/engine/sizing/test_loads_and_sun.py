import pytest
from pytest import approx

from ...helpers import case, checks, figures


def off_grid(loads, **changes):
    return case("off-grid-mppt", loads=loads, **changes)


def test_a_load_that_runs_apart_leaves_the_demand_but_still_bounds_the_inverter():
    loads = [{"watts": 100, "hours": 5}, {"watts": 2000, "hours": 0.2, "coincident": False}]
    design = off_grid(loads, battery_inverter={"continuous_va": 500})
    found = figures(design)
    assert (found["loads.ac_wh"], found["loads.max_demand_va"]) == (900, 100)
    assert found["battery_inverter.min_va"] == approx(110)
    assert checks(design)["inverter-power"].level == "error"


def test_dc_loads_need_no_inverter():
    found = figures(off_grid([{"watts": 10, "hours": 5, "supply": "dc"}]))
    assert (found["loads.battery_wh"], found["battery.system_v"]) == (50, 12)
    assert not any(key.startswith("battery_inverter") for key in found)


def test_the_battery_follows_the_highest_month_and_the_array_the_worst_ratio():
    hours = [10] + [8] * 11  # 1,000 Wh under 6 h of sun in January; 800 Wh under 4 h in June.
    design = off_grid(
        [{"watts": 100, "hours": hours, "supply": "dc"}],
        site={"plane_psh": [6] * 5 + [4] + [6] * 6},
    )
    found = figures(design)
    assert (found["loads.battery_wh"], found["array.design_month"]) == (1000, 6)
    assert found["battery.min_wh"] == approx(1000 * 5 / 0.7)
    assert found["array.required_wh"] == approx(800 / (0.97 * 0.95 * 0.8))
    assert found["array.min_modules"] == 5  # 1,085 × 1.1 ÷ (61.37 × 4) = 4.86


def test_a_grid_battery_array_follows_the_annual_mean():
    found = figures(case("backup-mppt", site={"plane_psh": [3, 7] * 6}))
    assert (found["array.min_modules"], "array.design_month" in found) == (5, False)


@pytest.mark.parametrize(
    ("watts", "hours", "system", "volts"),
    [
        (100, 10, "off-grid", 12),
        (100.1, 10, "off-grid", 24),
        (400, 10, "off-grid", 24),
        (401, 10, "off-grid", 48),
        (1900, 0.5, "off-grid", 24),  # 158 A at 12 V
        (3700, 0.25, "off-grid", 48),  # 154 A at 24 V
        (10, 1, "grid-battery", 24),
    ],
)
def test_system_voltage(watts, hours, system, volts):
    design = off_grid([{"watts": watts, "hours": hours, "supply": "dc"}], system=system)
    assert figures(design)["battery.system_v"] == volts


def test_section_8s_pump_draws_17_5_amperes_at_48_volts():
    design = off_grid(
        [{"watts": 800, "hours": 3}], assumptions={"system_v": 48, "inverter_efficiency_pct": 95}
    )
    assert "17.54 A" in checks(design)["battery-current"].message


@pytest.mark.parametrize(
    ("mounting", "factor"), [("ground", 0.85), ("roof-gap", 0.825), ("roof-flush", 0.8)]
)
def test_mounting_sets_the_cell_temperature(mounting, factor):
    found = figures(case("grid-tied", arrays=[{"mounting": mounting, "modules": 16}]))
    assert found["array.derated_module_w"] == approx(160 * 0.95 * 0.95 * factor)


def test_jica_takes_18_4_degrees_for_an_open_back():
    found = figures(case("grid-tied-male", arrays=[{"mounting": "ground", "modules": 625}]))
    assert found["yield.monthly_kwh"][0] == approx(
        100 * 5.23 * 31 * 0.8 * (1 - 0.005 * 23.9) * 0.95 * 0.98
    )
    assert found["pv_inverter.min_w"] == 100_000


def test_off_grid_at_tarawa_takes_the_modelled_mid_year_low_and_says_so():
    design = case("off-grid-mppt", arrays=[{"tilt": 16, "azimuth": 180}]) | {
        "site": {"location": "tarawa"}
    }
    found = figures(design)
    assert found["array.design_month"] == 6
    assert found["site.plane_psh"][5] == approx(4.9, abs=0.05)
    assert found["site.plane_psh"][0] <= 5.9
    assert "modelled irradiation is used" in checks(design)["modelled-sun"].message


def test_on_the_grid_the_table_stands():
    design = case("grid-tied", arrays=[{"tilt": 16, "azimuth": 180, "modules": 16}]) | {
        "site": {"location": "tarawa"}
    }
    assert figures(design)["site.plane_psh"][5] == 5.93


def test_the_coldest_morning_is_15_degrees_at_table_sites_and_must_be_confirmed_elsewhere():
    table, station = (
        case("grid-tied") | {"site": {"location": slug}} for slug in ("suva", "huehuetenango")
    )
    assert (figures(table)["site.min_temp_c"], "coldest-morning" in checks(table)) == (15, False)
    assert (figures(station)["site.min_temp_c"], checks(station)["coldest-morning"].level) == (
        2 - 5,
        "warning",
    )


def test_two_arrays_add_up():
    half = {"tilt": 18, "azimuth": 0, "modules": 8}
    found = figures(
        case("grid-tied", arrays=[half | {"mounting": "ground"}, half | {"mounting": "roof-flush"}])
    )
    assert found["yield.annual_kwh"] == approx(3304.054 / 2 * (1 + 0.8 / 0.85))


@pytest.mark.parametrize(
    ("goal", "modules"), [({"array_kwp": 2.56}, 16), ({"annual_kwh": 2500}, 13)]
)
def test_grid_tied_by_the_size_wanted(goal, modules):
    # One module yields 3,304 ÷ 16 = 206.5 kWh.
    assert (
        figures(case("grid-tied", arrays=[{"mounting": "ground"}], goal=goal))["array.min_modules"]
        == modules
    )


@pytest.mark.parametrize(
    ("direct_pct", "required_wh"), [(0, 4453.8), (100, 2955 / 0.96 / 0.97), (50, 3813.6)]
)
def test_hybrid_is_example_20_directly_and_example_15_through_the_battery(direct_pct, required_wh):
    design = case("backup-mppt", coupling="hybrid", assumptions={"direct_use_pct": direct_pct})
    assert figures(design)["array.required_wh"] == approx(required_wh, abs=0.1)


def test_paho_pwm_has_its_own_margin():
    assert figures(case("clinic", coupling="dc-pwm"))["controller.min_a"] == approx(1.3 * 41 * 5.4)


def test_paho_with_pwm_warns_that_the_rating_is_not_reached():
    assert (
        "at most 68%" in checks(case("clinic", coupling="dc-pwm"))["paho-pwm"].message
    )  # 5.4 A × 24 V of 190 W
