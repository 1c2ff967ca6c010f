"""Every worked example of the five guidelines, by guideline and number: `pytest -k
seiapi2020-example-14`.

A plain number is the printed figure, and holds to 1%. A corrected figure is held too closely for
the print to pass.
"""

import pytest
from pytest import approx

from peaksun.engine.quantities.months import annual_mean
from peaksun.engine.sizing.array.layout import gap_behind_row_m, shadow_m
from peaksun.engine.sun.geometry import DECEMBER_SOLSTICE, sun_position
from peaksun.engine.sun.library import BUNDLED
from peaksun.engine.wiring.parts import bundled_parts

from ...helpers import case, checks, figures

PWM, PWM_DIRECT, MPPT, AC = map(
    case, ("backup-pwm", "backup-pwm-direct", "backup-mppt", "backup-ac-coupled")
)
GRID, OFF_PWM, OFF_MPPT, CLINIC = map(
    case, ("grid-tied", "off-grid-pwm", "off-grid-mppt", "clinic")
)
DIRECT = {"direct_use_pct": 100}
LIMITED, UNLIMITED = {"current_limited": True}, {"current_limited": False}
INVERTER_22 = {"max_array_w": 1200, "max_dc_v": 600, "mppt_max_v": 500, "max_input_a": 15}


def at(location, tilt, azimuth, name="grid-tied", **site):
    arrays = [{"tilt": tilt, "azimuth": azimuth, "modules": 16}]
    return case(name, arrays=arrays) | {"site": {"location": location, **site}}


def derated(name, *, heat, dirt, tolerance):
    module = {"pmax_coeff_pct": heat, "tolerance_pct": tolerance}
    return case(name, module=module, assumptions={"dirt_loss_pct": dirt})


def without_assumptions(name, **changes):
    return case(name, **changes) | {"assumptions": {}}


def one_load(watts, hours, supply="ac", **changes):
    return case(
        "off-grid-mppt", loads=[{"watts": watts, "hours": hours, "supply": supply}], **changes
    )


def clinic_rows(latitude, azimuth):
    """PAHO's 1.5 m modules at 7°. Its 09:10 on the clock is 9.16 h by the sun."""
    area = {"width_m": 40, "depth_m": 20, "orientation": "portrait", "shade_free_from_hour": 9.16}
    arrays = [{"tilt": 7, "azimuth": azimuth, "mounting": "ground", "area": area}]
    return case(
        "clinic",
        site={"latitude": latitude},
        module={"length_m": 1.5, "width_m": 0.8},
        arrays=arrays,
    )


SEIAPI_2020 = [
    ("table-2", PWM, {"loads.ac_wh": 2955, "loads.max_demand_va": 2094.5, "loads.surge_va": 2414}),
    ("example-01", PWM, {"battery.system_v": 24}),
    (
        "example-02",
        MPPT,
        {"loads.battery_wh": 3283, "battery.min_discharge_w": 2328, "battery.min_surge_w": 2682},
    ),
    ("example-03", PWM, {"battery_inverter.min_va": 2305, "battery_inverter.min_surge_va": 2655}),
    (
        "example-04",
        MPPT,
        {"battery.min_wh": 3648, "battery.min_discharge_w": 2328, "battery.min_surge_w": 2682},
    ),
    (
        "example-05",
        PWM,
        {"battery.min_ah": 274, "battery.min_c5_ah": 485, "battery.min_c1_ah": 111.8},
    ),
    ("example-06", case("zero-export"), {"battery.excess_pv_wh": 4800}),
    (
        "example-06-output",
        case("zero-export", assumptions={"daytime_load_wh": 0}),
        {"battery.excess_pv_wh": 9300},
    ),
    (
        "example-07-lead-acid",
        case("zero-export"),
        {"battery.min_ah": 143, "battery.min_c10_ah": 417},
    ),
    (  # The print calls 6,857 Wh usable. It is the rated capacity, and 70% of it is usable.
        "example-07-lithium-misprint",
        case(
            "zero-export",
            battery={"chemistry": "lithium", "voltage_v": 48, "capacity_wh": 6857, "strings": 1},
        ),
        {"battery.min_wh": 6857, "battery.usable_wh": 4800, "battery.min_charge_w": 2000},
    ),
    ("example-08", at("suva", 20, 90), {"site.mean_psh": 5.0}),
    ("example-09", MPPT, {"array.temperature_factor": approx(0.883)}),
    (
        "example-10",
        derated("backup-mppt", heat=0, dirt=5, tolerance=0),
        {"array.derated_module_w": 220 * 0.95},
    ),
    (
        "example-11",
        derated("backup-mppt", heat=0, dirt=0, tolerance=3),
        {"array.derated_module_w": 220 * 0.97},
    ),
    (  # The print has 218.7 W, from rounding 0.8137 to 0.81.
        "example-12-misprint",
        case("backup-mppt", module={"pmax_w": 270, "imp_a": 7.14, "isc_a": 7.6}),
        {"array.derated_module_w": approx(219.7, abs=0.05)},
    ),
    ("example-13-stored", PWM, {"array.min_a": 152 / 5}),  # Ampere-hours over 5 h of sun.
    ("example-13-direct", PWM_DIRECT, {"array.min_a": 137 / 5}),
    (
        "example-14-stored",
        PWM,
        {"array.derated_module_a": 5.53, "array.series": 1, "array.strings": 6},
    ),
    ("example-14-direct", PWM_DIRECT, {"array.series": 1, "array.strings": 5}),
    (
        "example-15-stored",
        MPPT,
        {"array.required_wh": 4454, "array.derated_module_w": 179, "array.min_modules": 5},
    ),
    (
        "example-15-direct",
        case("backup-mppt", assumptions=DIRECT),
        {"array.required_wh": 3563, "array.min_modules": 4},
    ),
    ("example-16", MPPT, {"strings.min_modules": 2}),
    ("example-17", MPPT, {"strings.cold_voc_v": approx(46.9, abs=0.05)}),
    (
        "example-18-stored",
        PWM,
        {"controller.min_a": 46.4, "strings.cold_voc_v": approx(46.9, abs=0.05)},
    ),
    (
        "example-18-stored-limited",
        case("backup-pwm", controller=LIMITED),
        {"controller.min_a": 37.1},
    ),
    (
        "example-18-direct",
        case("backup-pwm-direct", controller=UNLIMITED),
        {"controller.min_a": 38.6},
    ),
    ("example-18-direct-limited", PWM_DIRECT, {"controller.min_a": 30.9}),
    (
        "example-19-above-234.5V",
        case("backup-mppt", controller={"max_pv_v": 235}),
        {"array.series": 5},
    ),
    (
        "example-19-below-234.5V",
        case("backup-mppt", controller={"max_pv_v": 234}),
        {"array.modules": 6},
    ),
    (
        "example-19-stored",
        case("backup-mppt", controller={"max_pv_v": 100}),
        {
            "array.series": 2,
            "array.strings": 3,
            "array.rated_wp": 1320,
            "controller.min_input_a": 23.2,
        },
    ),
    (
        "example-19-stored-limited",
        case("backup-mppt", controller={"max_pv_v": 100} | LIMITED),
        {"controller.min_input_a": 18.5},
    ),
    (
        "example-19-direct-above-187.6V",
        case("backup-mppt", controller={"max_pv_v": 188}, assumptions=DIRECT),
        {"array.series": 4, "array.strings": 1},
    ),
    (
        "example-19-direct",
        case("backup-mppt", controller={"max_pv_v": 187}, assumptions=DIRECT),
        {
            "array.series": 2,
            "array.strings": 2,
            "array.rated_wp": 880,
            "controller.min_input_a": 15.5,
        },
    ),
    (
        "example-19-direct-limited",
        case("backup-mppt", controller={"max_pv_v": 187} | LIMITED, assumptions=DIRECT),
        {"controller.min_input_a": 12.4},
    ),
    ("example-20-stored", AC, {"array.required_wh": 4349, "array.min_modules": 5}),
    (
        "example-20-direct",
        case("backup-ac-coupled", assumptions=DIRECT),
        {"array.required_wh": 3109, "array.min_modules": 4},
    ),
    ("example-21", AC, {"array.modules": 5, "array.rated_wp": 1100}),
    (
        "example-22-voltages",
        AC,
        {"strings.hot_vmp_v": 30.14, "strings.cold_voc_v": approx(47.54, abs=0.005)},
    ),
    ("example-22-at-130V", AC, {"strings.min_modules": 5, "strings.max_modules": 12}),
    (  # The data sheet says 140 V and the working uses 130 V. 1.1 × 140 ÷ 30.14 = 5.1.
        "example-22-misprint",
        case("backup-ac-coupled", pv_inverter={"mppt_min_v": 140}),
        {"strings.min_modules": 6, "strings.max_modules": 12},
    ),
    ("example-23", AC, {"array.series": 5, "array.strings": 1, "strings.max_parallel": 2}),
    # Section 21 swaps its cross-references: direct use is as example 20, stored energy as example
    # 15.
    (
        "section-21-stored-misprint",
        case("backup-mppt", coupling="hybrid"),
        {"array.required_wh": 4454},
    ),
    (
        "section-21-direct-misprint",
        case("backup-ac-coupled", coupling="hybrid", assumptions=DIRECT),
        {"array.required_wh": 3109},
    ),
    # Tonga's 20° column nearly repeats 10°, with 91% facing south. Midway between 91% and 76% is
    # 83.5%.
    ("annex-3-tonga-misprint", at("nukualofa", 20, 180), {"site.mean_psh": 0.835 * 5.47}),
    # Guam's 50° column sags to 77% facing south, where pvlib gives 85%.
    (
        "annex-3-guam-misprint",
        at("hagatna", 50, 180),
        {"site.mean_psh": approx(0.85 * 6.07, rel=0.02)},
    ),
]

SEIAPI_2012 = [
    (
        "tolerance",
        derated("grid-tied", heat=0, dirt=0, tolerance=5),
        {"array.derated_module_w": 152},
    ),
    ("dirt", derated("grid-tied", heat=0, dirt=5, tolerance=5), {"array.derated_module_w": 144.4}),
    ("temperature", GRID, {"array.temperature_factor": 0.85, "array.derated_module_w": 122.7}),
    *(
        (
            name,
            case(
                "grid-tied",
                assumptions={"dc_cable_loss_pct": dc_pct, "ac_cable_loss_pct": ac_pct},
                pv_inverter={"efficiency_pct": inverter_pct},
            ),
            {"yield.annual_kwh": approx(daily_wh * 0.365, rel=0.001)},
        )
        for name, dc_pct, inverter_pct, ac_pct, daily_wh in (
            ("dc-energy", 0, 100, 0, 9816),
            ("dc-losses", 3, 100, 0, 9521),
            ("inverter-efficiency", 3, 96, 0, 9140),
            ("ac-losses", 3, 96, 1, 9048),
        )
    ),
    ("energy-yield", GRID, {"array.rated_wp": 2560, "yield.annual_kwh": 3303}),
    ("specific-yield", GRID, {"yield.kwh_per_kwp": 1290}),
    ("performance-ratio", GRID, {"yield.performance_ratio": 0.71}),
    ("inverter-crystalline", GRID, {"pv_inverter.min_w": 1970}),
    (  # The print lists 0.965 for temperature, but works with 0.97, which is right for −0.1%/°C.
        "inverter-thin-film-misprint",
        case("grid-tied", module={"pmax_coeff_pct": -0.1}),
        {"array.temperature_factor": approx(0.97), "pv_inverter.min_w": 2240},
    ),
    ("minimum-voltage", GRID, {"strings.hot_vmp_v": 26.6, "strings.min_modules": 6}),
    (
        "maximum-voltage",
        GRID,
        {"strings.cold_voc_v": approx(44.6, abs=0.05), "strings.max_modules": 8},
    ),
    ("strings", GRID, {"array.strings": 2, "array.series": 8}),
]

WORKSHOP = [
    ("dc-loads", OFF_PWM, {"loads.dc_wh": 112, "loads.dc_demand_w": 28}),
    ("ac-loads", OFF_PWM, {"loads.ac_wh": 1500, "loads.max_demand_va": 250, "loads.surge_va": 625}),
    ("system-voltage", OFF_PWM, {"loads.battery_wh": 1779, "battery.system_v": 24}),
    (
        "depth-of-discharge",
        case("off-grid-pwm", assumptions={"autonomy_days": 1}),
        {"battery.min_ah": 105.8},
    ),
    ("autonomy", OFF_PWM, {"battery.min_ah": 529}),
    (
        "capacity-at-c100",
        case("off-grid-pwm", battery={"voltage_v": 2, "c10_ah": 400, "c100_ah": 530}),
        {"battery.series": 12, "battery.strings": 1, "battery.rated_wh": 24 * 530},
    ),
    (
        "5-percent",
        case("off-grid-pwm", assumptions={"battery_allowance_pct": 5}),
        {"battery.min_ah": 529 * 1.05},
    ),
    (
        "charging-current",
        case(
            "off-grid-pwm",
            backup="generator-all",
            battery={"voltage_v": 12, "c10_ah": 100, "strings": 1},
        ),
        {"generator.charge_a": 10},
    ),
    (
        "pwm-array-current",
        case("off-grid-pwm", assumptions={"oversize_pct": 0}),
        {"array.min_a": 16.5},
    ),
    ("pwm-oversize", OFF_PWM, {"array.min_a": 18.1}),
    ("pwm-module-current", OFF_PWM, {"array.derated_module_a": 4.29}),
    (
        "pwm-array",
        OFF_PWM,
        {"array.series": 2, "array.strings": 4, "array.modules": 8, "array.rated_wp": 640},
    ),
    ("pwm-controller", OFF_PWM, {"controller.min_a": 24}),
    ("mppt-energy", OFF_MPPT, {"array.required_wh": 2413}),
    # The print's 482 W and 530 W are derated power; Peaksun gives the rating, at 61.4 W for each 80
    # Wp.
    (
        "mppt-power",
        case("off-grid-mppt", assumptions={"oversize_pct": 0}),
        {"array.min_wp": 482 * 80 / 61.4},
    ),
    ("mppt-oversize", OFF_MPPT, {"array.min_wp": 530 * 80 / 61.4}),
    (
        "mppt-module-power",
        OFF_MPPT,
        {"array.temperature_factor": 0.85, "array.derated_module_w": 61.4},
    ),
    ("mppt-array", OFF_MPPT, {"array.min_modules": 9, "array.rated_wp": 720}),
]

PAHO = [
    ("table-4", CLINIC, {"loads.max_demand_va": 4585, "loads.ac_wh": 55880}),
    ("battery", CLINIC, {"battery.min_ah": 4565, "battery.series": 4, "battery.strings": 2}),
    ("array", CLINIC, {"array.required_wh": 72644, "array.min_wp": 15456, "array.min_modules": 82}),
    (
        "strings",
        case("clinic", coupling="dc-pwm"),
        {"array.series": 2, "array.strings": 41, "array.rated_wp": 15580},
    ),
    ("controller", CLINIC, {"controller.min_a": 324}),
    (
        "four-controllers",
        case("clinic", controller={"rated_a": 100, "max_pv_v": 150}),
        {"controller.count": 4},
    ),
    (
        "inverter",
        CLINIC,
        {"battery_inverter.min_surge_va": 11462.5, "battery_inverter.min_va": 1.25 * 4585},
    ),
    # The print has 0.16 m, from dividing by the sine of the sun's elevation and not its tangent.
    (
        "row-spacing-misprint",
        clinic_rows(2.682, 180),
        {"layout.shadow_gap_m": approx(0.119, abs=0.001)},
    ),
    # The print always takes 21 December. South of the equator the same shadow falls on 21 June.
    (
        "winter-solstice-misprint",
        clinic_rows(-2.682, 0),
        {"layout.shadow_gap_m": approx(0.119, abs=0.001)},
    ),
    (  # The print takes the air's temperature. At a 75 °C cell: 37.8 × (1 − 0.0039 × 50) × 0.97.
        "section-6.1-misprint",
        case("clinic", site={"day_temp_c": 35}),
        {"strings.hot_vmp_v": approx(29.52, abs=0.005)},
    ),
]

JICA = [
    (  # The print divides the area by the efficiency. 100 m² at 15% is 15 kWp.
        "section-3.2-misprint",
        case(
            "grid-tied-male",
            arrays=[{}],
            module={"pmax_w": 150, "imp_a": 4.24, "length_m": 1.25, "width_m": 0.8},
            goal={"area_m2": 100},
        ),
        {"array.rated_wp": approx(15_000)},
    ),
    (
        "section-3.3",
        case("grid-tied-male"),
        {"array.rated_wp": 100_000, "pv_inverter.min_w": 100_000},
    ),
    (
        "annex-3",
        case("grid-tied-male"),
        {
            "yield.annual_kwh": approx(120_946, abs=1),
            "yield.monthly_kwh": approx(
                (10445, 10097, 11894, 10052, 9650, 9751, 8997, 11178, 8818, 12110, 7744, 10209),
                abs=1,
            ),
        },
    ),
]

# Where the guidelines disagree or leave a choice.
SEASONS = {"plane_psh": [6] * 5 + [4] + [6] * 6}
CHOICES = [
    ("voltage-to-1kWh", one_load(100, 10, "dc"), {"battery.system_v": 12}),
    ("voltage-to-4kWh", one_load(400, 10, "dc"), {"battery.system_v": 24}),
    ("voltage-above-4kWh", one_load(401, 10, "dc"), {"battery.system_v": 48}),
    ("voltage-past-150A", one_load(1900, 0.5, "dc"), {"battery.system_v": 24}),
    ("voltage-on-the-grid", one_load(10, 1, "dc", system="grid-battery"), {"battery.system_v": 24}),
    (
        "voltage-of-lithium",
        case("backup-mppt", battery={"voltage_v": 51.2, "capacity_ah": 100}),
        {"battery.system_v": 48, "battery.rated_wh": 5120},
    ),
    (
        "month-off-grid",
        one_load(100, [10] + [8] * 11, "dc", site=SEASONS),
        {"battery.min_wh": 1000 * 5 / 0.7, "array.design_month": 6},
    ),
    (
        "month-grid-battery",
        case("backup-mppt", site={"plane_psh": [3, 7] * 6}),
        {"array.min_modules": 5},
    ),
    (
        "month-zero-export",
        case("zero-export", site=SEASONS),
        {"battery.excess_pv_wh": 2000 * 6 * 0.8 - 4500},
    ),
    ("autonomy-on-the-grid", without_assumptions("backup-pwm"), {"battery.min_ah": 274}),
    ("autonomy-seiapi", without_assumptions("off-grid-pwm"), {"battery.min_ah": 529}),
    ("autonomy-paho", without_assumptions("clinic"), {"battery.min_ah": 4565}),
    ("oversize-alone", without_assumptions("off-grid-pwm"), {"array.min_a": 18.1}),
    (
        "oversize-with-generator",
        without_assumptions("off-grid-pwm", backup="generator-all"),
        {"array.min_a": 16.5},
    ),
    ("oversize-on-the-grid", without_assumptions("backup-pwm"), {"array.min_a": 152 / 5}),
    ("4.22-strings-round-up", without_assumptions("off-grid-pwm"), {"array.strings": 5}),
    ("hottest-cell-75C", at("suva", 18, 0), {"strings.hot_vmp_v": 35.4 * (1 - 0.005 * 50) * 0.97}),
    ("coldest-morning-15C", at("suva", 18, 0), {"site.min_temp_c": 15}),
    *(
        (  # JICA's 0.8 stands for dirt, tolerance and cables.
            f"jica-rise-{mounting}",
            case(
                "grid-tied-male",
                site={"day_temp_c": 30},
                arrays=[{"mounting": mounting, "modules": 625}],
            ),
            {"array.derated_module_w": approx(160 * 0.8 * (1 - 0.005 * (30 + rise_c - 25)))},
        )
        for mounting, rise_c in (
            ("ground", 18.4),
            ("roof-tilted", 18.4),
            ("roof-gap", 21.5),
            ("roof-flush", 21.5),
        )
    ),
]

GUIDELINES = {
    "seiapi2020": SEIAPI_2020,
    "seiapi2012": SEIAPI_2012,
    "workshop": WORKSHOP,
    "paho": PAHO,
    "jica": JICA,
    "choice": CHOICES,
}


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        pytest.param(*row, id=f"{guideline}-{name}")
        for guideline, rows in GUIDELINES.items()
        for name, *row in rows
    ],
)
def test_figures(design, expected):
    found = figures(design)
    wanted = {
        key: approx(value, rel=0.01) if isinstance(value, int | float) else value
        for key, value in expected.items()
    }
    assert {key: found[key] for key in expected} == wanted


def example_23(mppt_min_v, modules):
    arrays = [{"tilt": 20, "azimuth": 90, "mounting": "roof-tilted", "modules": modules}]
    return case(
        "backup-ac-coupled", pv_inverter=INVERTER_22 | {"mppt_min_v": mppt_min_v}, arrays=arrays
    )


def section_8(watts, hours, system_v):
    return one_load(watts, hours, assumptions={"system_v": system_v, "inverter_efficiency_pct": 95})


def lead_acid(strings):
    return case("clinic", battery={"strings": strings})


VERDICTS = {
    "seiapi2020-section-8-radio": (section_8(100, 24, 12), "battery-current", "ok", "8.772 A"),
    "seiapi2020-section-8-pump": (section_8(800, 3, 12), "battery-current", "ok", "70.18 A"),
    # The print has 17.9 A. 800 ÷ 0.95 ÷ 48 = 17.54.
    "seiapi2020-section-8-misprint": (section_8(800, 3, 48), "battery-current", "ok", "17.54 A"),
    "seiapi2020-example-21": (example_23(130, 5), "pv-inverter-array", "ok", "1,100 Wp"),
    "seiapi2020-example-23-current": (example_23(130, 5), "string-current", "ok", "6.18 A"),
    "seiapi2020-example-23-at-130V": (example_23(130, 5), "string-min-voltage", "ok", "143 V"),
    # At the data sheet's 140 V five modules are too few, and six pass its 1,200 W.
    "seiapi2020-example-23-misprint-five": (
        example_23(140, 5),
        "string-min-voltage",
        "error",
        "154 V",
    ),
    "seiapi2020-example-23-misprint-six": (
        example_23(140, 6),
        "pv-inverter-array",
        "error",
        "1,320 Wp",
    ),
    # The print puts two 72-cell modules in series. When hot they give 59 V, and 48 V of battery
    # charges at 60 V.
    "paho-strings-of-two-on-mppt": (
        case("clinic", arrays=[{"tilt": 7, "mounting": "ground", "modules": 82, "series": 2}]),
        "string-min-voltage",
        "error",
        "60 V",
    ),
    "paho-22-panels-on-a-controller": (
        case(
            "clinic",
            arrays=[{"tilt": 7, "mounting": "ground", "modules": 88, "series": 2}],
            controller={"rated_a": 100, "max_pv_v": 150, "count": 4},
        ),
        "controller-power",
        "ok",
        "4,180 Wp",
    ),
    "choice-lead-acid-2-strings": (lead_acid(2), "battery-parallel", "ok", "at most 2"),
    "choice-lead-acid-3-strings": (lead_acid(3), "battery-parallel", "warning", "at most 2"),
    "choice-lead-acid-4-strings": (lead_acid(4), "battery-parallel", "warning", "at most 2"),
    "choice-lead-acid-5-strings": (lead_acid(5), "battery-parallel", "error", "more than 4"),
    "choice-lithium-strings": (
        case(
            "backup-mppt",
            battery={"voltage_v": 25.6, "capacity_ah": 100, "strings": 7, "max_strings": 6},
        ),
        "battery-strings",
        "error",
        "allows 6",
    ),
    "choice-coldest-morning-elsewhere": (
        at("huehuetenango", 15, 180),
        "coldest-morning",
        "warning",
        "record low",
    ),
    "choice-lower-of-table-and-model": (
        at("tarawa", 16, 180, "off-grid-mppt"),
        "modelled-sun",
        "note",
        "modelled",
    ),
}


@pytest.mark.parametrize(("design", "code", "level", "words"), VERDICTS.values(), ids=VERDICTS)
def test_verdicts(design, code, level, words):
    check = checks(design)[code]
    assert check.level == level
    assert words in check.message


def test_seiapi2020_annex_2_misprint_koror_in_october():
    # The print has 5.3. The 2012 edition has 5.51, as the row's own annual mean implies.
    assert figures(at("koror", 22, 180))["site.plane_psh"][9] == 5.51


def test_seiapi2020_annex_3_misprint_guam_has_no_90_degree_column():
    # Neither nothing nor the last printed column: a wall gets less than the 59% at 80°.
    share = figures(at("hagatna", 90, 180))["site.mean_psh"] / 6.07
    assert (
        0.43 < share < 0.57
    )  # The 90° values of the tables nearer to and farther from the equator: Palikir, Tonga.


@pytest.mark.parametrize(
    ("location", "tilt", "azimuth", "printed", "modelled"),
    [
        ("tarawa", 16, 180, 5.79, 4.9),
        ("nauru", 15, 0, 5.69, 4.8),
        ("koror", 22, 180, 5.03, 4.3),
        ("suva", 18, 0, 4.38, 4.4),
    ],
)
def test_seiapi2020_annex_2_hides_the_worst_month(location, tilt, azimuth, printed, modelled):
    # The modelled figures are from a separate transposition with pvlib (Erbs, Hay-Davies).
    on_grid, off_grid = (
        figures(at(location, tilt, azimuth, name)) for name in ("grid-tied", "off-grid-mppt")
    )
    assert min(on_grid["site.plane_psh"]) == printed
    assert min(off_grid["site.plane_psh"]) == approx(min(printed, modelled), abs=0.1)


@pytest.mark.parametrize(
    ("table", "printed", "station"),
    [("hagatna", 5.9, "tamuning-won-pat-intl-ap"), ("koror", 5.45, "koror-island")],
)
def test_seiapi2020_annex_2_is_above_the_station_records(table, printed, station):
    means = [annual_mean(BUNDLED.site(slug).horizontal_psh) for slug in (table, station)]
    assert means == approx([printed, 4.8], abs=0.05)


def test_paho_figure_13_the_sun_at_boa_vista():
    assert sun_position(2.682, DECEMBER_SOLSTICE, 9.16) == approx((41.01, 124.62), abs=0.1)


def test_paho_row_spacing_misprint_step_by_step():
    # The print has 0.279 m and 0.16 m. 0.183 ÷ tan 41.01° = 0.210, and × sin 34.62° = 0.119.
    assert shadow_m(1.5, 7, 41.01) == approx(0.210, abs=0.0005)
    assert gap_behind_row_m(1.5, 7, 180, (41.01, 124.62)) == approx(0.119, abs=0.0005)


def test_jica_figure_2_1_the_sun_reaches_the_buildings_edge_at_half_past_nine():
    _, bearing = sun_position(4.28, DECEMBER_SOLSTICE, 9.5)
    assert 180 - bearing == approx(50, abs=2)  # East of south, as read off the chart.


def test_jica_table_4_1_shade_from_6_to_8_in_january():
    spans = [{"from_hour": 6, "to_hour": 8, "months": [1]}]
    clear, shaded = (
        figures(at("male", 0, 180, shaded_hours=each))["site.plane_psh"] for each in ([], spans)
    )
    assert (clear[0], shaded[0]) == approx((5.230, 4.808), abs=0.0005)
    assert shaded[1:] == clear[1:]


def test_jica_annex_2_misprint_december_is_repeated():
    totals = [5.230, 5.611, 5.990, 5.237, 4.858, 5.058, 4.514, 5.595, 4.563, 6.063, 3.996, 5.103]
    assert [sum(hours) for hours in BUNDLED.site("male").hourly_kwh_m2] == approx(totals, abs=0.005)


# The guidelines give no figures for conductors, fuses or fuel. These are from secondary sources.


def test_iec_60228_copper():
    ohm_per_km = {part.size: part.ohm_per_km for part in bundled_parts()}
    assert [ohm_per_km[f"{size} mm²"] for size in (4, 6, 10)] == [4.61, 3.08, 1.83]


@pytest.mark.parametrize(("code", "isc_a", "fuse_a"), [("iec", 12.28, 20), ("nec", 9.5, 15)])
def test_iec_62548_and_nec_690_fuse_four_strings(code, isc_a, fuse_a):
    design = case(
        "grid-tied",
        arrays=[{"modules": 32, "series": 8}],
        module={"isc_a": isc_a, "max_series_fuse_a": 20},
        cables={"code": code, "array_run_m": 10},
    )
    assert figures(design)["cables.string_fuse_a"] == fuse_a


def test_nec_690_holds_a_dwelling_to_600_volts():
    design = case(
        "grid-tied", pv_inverter={"max_dc_v": 1000}, cables={"code": "nec", "array_run_m": 10}
    )
    assert figures(design)["strings.max_modules"] == 13  # 600 ÷ 44.6 = 13.5


def test_skarstein_and_uhlen_fuel():
    design = case(
        "clinic",
        backup="generator-all",
        generator={"rated_w": 10_000},
        assumptions={"charger_a": 50},
    )
    output_kw = 55.88 / 24 + 50 * 57.6 / 0.96 / 1000  # The mean load and the charger.
    assert figures(design)["generator.fuel_l_per_h"] == approx(0.08415 * 10 + 0.246 * output_kw)
