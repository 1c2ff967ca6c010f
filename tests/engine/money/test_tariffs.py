import pytest
from pytest import approx

from peaksun.engine.design.tariff import Tariff
from peaksun.engine.money.tariffs import band_prices, bills

from .operations import operation


def test_without_a_tariff_every_band_is_free():
    assert list(band_prices(None)) == [0, 0, 0]


def test_exports_and_peaks_count_for_nothing_where_the_tariff_gives_no_rate():
    bill = bills(Tariff.parse({"per_kwh": "0.2"}), operation(imports=100, exports=500, peak_kw=3))
    assert bill.yearly == approx([12 * 20])


@pytest.mark.parametrize(("exports", "paid"), [(0, 0), (0.25, 12 * 0.25 * 0.1)])
def test_net_metering_by_time_of_use_pays_for_what_is_exported_however_little(exports, paid):
    evening = {"from_hour": 17, "until_hour": 21, "per_kwh": "0.5"}
    tariff = Tariff.parse(
        {"per_kwh": "0.2", "periods": [evening], "net_metering": True, "export_per_kwh": "0.1"}
    )
    assert bills(tariff, operation(exports=exports)).yearly == approx([-paid])
