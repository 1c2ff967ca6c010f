"""What the guidelines advise without a figure."""

import pytest

from peaksun.engine.schema import InputError

from ...helpers import case, checks

MODULE_SIZE = {"length_m": 1.6, "width_m": 1}


def rows(gap_m):
    area = {"width_m": 40, "depth_m": 30, "min_row_gap_m": gap_m}
    return case(
        "clinic",
        site={"latitude": 2.8},
        module=MODULE_SIZE,
        arrays=[{"mounting": "ground", "area": area}],
    )


def jica(**rating):
    return case("grid-tied-male") | {"pv_inverter": rating}


@pytest.mark.parametrize(
    ("code", "noted", "silent"),
    [
        ("no-backup", case("clinic"), case("clinic", backup="generator-all")),
        ("row-access", rows(0.5), rows(1)),
        ("long-backup", case("backup-mppt", assumptions={"autonomy_days": 5}), case("backup-mppt")),
        ("power-factor", jica(continuous_va=10_000), jica(ac_w=10_000)),
    ],
)
def test_advice_is_given_only_where_it_applies(code, noted, silent):
    assert checks(noted)[code].level == "note"
    assert code not in checks(silent)


def test_a_recharge_time_is_refused_where_no_load_empties_the_battery():
    with pytest.raises(InputError, match="recharge_days"):
        checks(case("zero-export", goal={"recharge_days": 1}))
