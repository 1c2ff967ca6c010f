"""Worked example 6 has 2 kWp under 5.83 h of sun at 80%: 9,328 Wh a day."""

from pytest import approx

from tests.helpers import CASES, case, checks, figures

ZERO_EXPORT = next(name for name, each in CASES.items() if "battery.excess_pv_wh" in each["expect"])
MARCH = range(59, 90)


def year(daily_wh, hour=12):
    return [daily_wh(day) if each == hour else 0 for day in range(365) for each in range(24)]


def metered(export_wh, **changes):
    return case(
        ZERO_EXPORT,
        usage={"import_wh": year(lambda day: 9000, 20), "export_wh": year(export_wh)},
        **changes,
    )


def test_an_existing_arrays_metered_export_sizes_the_battery():
    design = metered(
        lambda day: 6000 if day in MARCH else 3000, retrofit=True, battery={"max_dod_pct": 50}
    )
    found = figures(design)
    assert (found["battery.excess_pv_wh"], found["battery.min_wh"]) == (6000, 12_000)
    assert (
        "3,255 Wh on an average day and 6,000 Wh on its highest"
        in checks(design)["metered-export"].message
    )


def test_quiet_weekends_govern():
    assert (
        figures(metered(lambda day: 8000 if day % 7 >= 5 else 1000, retrofit=True))[
            "battery.excess_pv_wh"
        ]
        == 8000
    )


def test_a_new_array_adds_to_the_export():
    assert figures(metered(lambda day: 1000))["battery.excess_pv_wh"] == approx(1000 + 9328 - 4500)


def test_the_meter_gives_the_daytime_load_of_the_quieter_days_unless_one_is_stated():
    usage = {"import_wh": year(lambda day: 2000 if day % 7 >= 5 else 7000)}
    assert figures(case(ZERO_EXPORT, usage=usage))["battery.excess_pv_wh"] == approx(9328 - 4500)
    found = figures(case(ZERO_EXPORT, usage=usage, assumptions={"daytime_load_wh": None}))
    assert (found["loads.metered_daytime_wh"], found["battery.excess_pv_wh"]) == (
        2000,
        approx(9328 - 2000),
    )


def test_a_share_of_the_bill_is_a_share_of_the_bills():
    design = {
        "system": "grid-tied",
        "site": {"location": "suva"},
        "module": {"pmax_w": 400, "pmax_coeff_pct": -0.4},
    }
    billed = figures(design | {"usage": {"monthly_kwh": 1000}, "goal": {"bill_share_pct": 50}})
    assert (
        billed["array.min_modules"]
        == figures(design | {"goal": {"annual_kwh": 6000}})["array.min_modules"]
    )
