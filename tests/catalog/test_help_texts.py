import pytest
from django.urls import reverse

from peaksun.catalog.models import WiringPart
from peaksun.engine.wiring import CODES


@pytest.mark.parametrize("url", ["/admin/catalog/battery/add/", "/catalog/import/batteries/"])
def test_the_charging_current_names_both_of_its_defaults(as_admin, url):
    page = as_admin.get(url).text
    assert "the sizing check takes a tenth of the C10 capacity" in page
    assert "the simulation takes 0.2 W for each Wh" in page


def test_other_fields_keep_their_own_help(as_admin):
    page = as_admin.get(reverse("admin:catalog_battery_add")).text
    assert "Lead-acid that needs topping up with water." in page


def test_a_part_can_be_listed_under_each_wiring_code():
    offered = dict(WiringPart._meta.get_field("code").choices)
    assert set(offered) == {"", *(code.parts_code for code in CODES.values())}
