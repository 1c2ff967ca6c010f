from decimal import Decimal as D

from peaksun.engine import language
from peaksun.engine.design import Design
from peaksun.engine.money.line_edits import stored_name

from .systems import ROOF, line, price, rate

MODULE = {"line": "module", "item": "Solar module: Generic M", "design_quantity": 8}
WORK = {"line": "rate:Work", "item": "Work", "design_quantity": 8}


def edited(*edits):
    """8 modules at 100, an inverter at 600, and 8 units of work at a sample price of 10."""
    return price(rates=[rate("module", price_is_sample=True)], pricing={"edits": edits})


def test_a_typed_quantity_price_and_discount_all_apply():
    found = edited(WORK | {"quantity": "2.5", "unit_price": "19.995", "discount_pct": 10})
    work = line(found, "rate:Work")
    assert (work.quantity, work.unit_price, work.discount_pct, work.amount) == (
        D("2.5"),
        20,
        10,
        45,
    )
    assert (found.cost, found.stale_edits) == (1425, ())


def test_a_typed_price_is_no_sample_but_its_cost_still_is():
    found = edited(WORK | {"unit_price": 0})
    assert (found.total, found.has_samples, found.has_sample_costs) == (1400, False, True)


def test_a_quantity_of_nothing_drops_a_line_but_never_equipment():
    found = edited(WORK | {"quantity": 0}, MODULE | {"quantity": 0})
    assert [(each.key, each.amount) for each in found.lines] == [
        ("module", 800),
        ("pv_inverter", 600),
    ]


def test_a_quantity_outlives_a_resize_with_a_warning_and_a_price_without():
    resized = {"design_quantity": 6}
    found = edited(WORK | resized | {"quantity": 5}, MODULE | resized | {"unit_price": 90})
    assert found.total == 720 + 600 + 50
    assert found.stale_edits == (
        "“Work” keeps your quantity of 5, but the design now gives 8, not 6.",
    )


def test_another_product_keeps_the_discount_but_has_its_own_price():
    other = MODULE | {"item": "Solar module: Generic Z", "discount_pct": 50}
    assert edited(other).stale_edits == ()
    found = edited(other | {"unit_price": 90})
    assert line(found, "module").amount == 400
    assert found.stale_edits == (
        "Your price of 90 was for “Solar module: Generic Z”, "
        "so “Solar module: Generic M” has its own.",
    )


def test_an_edit_of_a_line_that_is_gone_is_reported():
    found = edited({"line": "rate:Crane", "item": "Crane", "design_quantity": 1, "unit_price": 5})
    assert found.total == 1480
    assert found.stale_edits == ("Your change to “Crane” is not applied: that line is gone.",)


def test_an_edit_is_stored_in_english_and_holds_in_another_language(monkeypatch):
    french = {"solar module": "module solaire"}
    translator = language._Translator(lambda text: french.get(text, text))
    monkeypatch.setattr(language, "_translator", translator)
    with language.remembering_translations():
        found = edited(MODULE | {"unit_price": 90})
        names = [stored_name(Design.parse(ROOF), each) for each in found.lines]
        assert language.gettext("solar module") == "module solaire"
    assert names == ["Solar module: Generic M", "PV inverter: Generic P", "Work"]
    module = line(found, "module")
    assert (module.description, module.amount) == ("Module solaire: Generic M", 720)
    assert found.stale_edits == ()


def test_a_price_or_a_quantity_of_nothing_goes_stale_like_any_other():
    free = MODULE | {"item": "Solar module: Generic Z", "unit_price": 0}
    dropped = WORK | {"design_quantity": 6, "quantity": 0}
    for_price, for_quantity = edited(free, dropped).stale_edits
    assert for_price.startswith("Your price of 0 was for")
    assert for_quantity.startswith("“Work” keeps your quantity of 0")


def test_a_line_whose_equipment_has_left_the_design_keeps_its_own_name():
    module = line(price(), "module")
    assert stored_name(Design(system="grid-tied"), module) == "Solar module: Generic M"
