"""What the customer is told, and what must not depend on the language that it is told in."""

from decimal import Decimal

from django.utils import translation
from django.utils.translation import trans_real

from ..helpers import draft, make_project, saved, submit

LAMPS = [{"name": "Lamp", "watts": 5, "count": 4, "hours": 5, "supply": "dc"}]


def test_a_hut_is_not_set_against_a_generator_unless_the_installer_asks(company, installer):
    company.fuel_per_litre = Decimal("1.5")
    company.save()
    hut = draft(make_project(installer, loads=LAMPS))
    assert (hut.savings, hut.returns) == (None, None)
    assert hut.later_costs[0].startswith("The battery lasts about")
    assert (
        draft(make_project(installer, loads=LAMPS, savings={"fuel_per_litre": "2"})).savings.money
        > 0
    )


def test_the_cover_gives_one_yearly_energy(installer):
    roof = {
        "system": "grid-tied",
        "loads": [],
        "goal": {"array_kwp": 3},
        "savings": {"self_consumed_pct": 70},
    }
    outlook = draft(make_project(installer, **roof)).outlook
    assert "kWh" in outlook.sentences[0]
    assert outlook.summary == ""


def test_a_price_typed_in_one_language_holds_in_another(
    settings, monkeypatch, installer, as_installer
):
    settings.LANGUAGE_CODE = "fr"
    french = {"solar module": "rôle"}
    monkeypatch.setattr(
        trans_real.translation("fr"), "gettext", lambda text: french.get(text, text)
    )
    project = make_project(installer)
    url = f"/projects/{project.pk}/price/"
    with translation.override("fr"):
        row = as_installer.get(url).context["form"].tables["line"][0]
        assert row.line.description.startswith("Rôle: ")
        submit(as_installer, url, **{row["unit_price"].html_name: "123"})
    assert saved(project).design.pricing.edits[0].item.startswith("Solar module: ")
    for language in ("fr", None):
        with translation.override(language):
            price = draft(project).price
        assert (price.lines[0].unit_price, price.stale_edits) == (123, ())
