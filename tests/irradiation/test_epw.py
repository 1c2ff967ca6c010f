import pytest
from pytest import approx

from peaksun.engine.quantities.months import DAYS_IN_MONTH
from peaksun.engine.schema import InputError
from peaksun.irradiation.epw import read_epw

from .epw_sample import epw_text


@pytest.mark.parametrize("february", [28, 29])
def test_monthly_means_and_temperatures(february):
    site = read_epw(epw_text((31, february, *DAYS_IN_MONTH[2:])).replace("\n", "\r\n"))
    assert site.horizontal_psh == approx([4 + month / 10 for month in range(1, 13)])
    assert (site.latitude, site.utc_offset, site.day_temp_c[0], site.min_temp_c) == (
        -18,
        12,
        28,
        22 - 5,
    )
    assert site.min_temp_is_estimate


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (epw_text(DAYS_IN_MONTH[:11]), "744 hours of December"),
        (epw_text().replace(",430,", ",9999,"), "310 hours of March"),
        (epw_text().replace("-18.0", "south"), "damaged"),
        ("month,psh\n1,5", "not an EPW"),
    ],
    ids=["short", "gaps", "damaged", "other"],
)
def test_refusals_name_the_cause(text, reason):
    with pytest.raises(InputError, match=reason):
        read_epw(text)
