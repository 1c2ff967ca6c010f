import pytest
from django import forms
from pytest import approx

from peaksun.engine.sun.coordinates import parse_coordinate
from peaksun.tabular.fields import CoordinateField, MonthlyField, NumberField, use_imperial_units


@pytest.mark.parametrize(
    "text",
    [
        *(
            "18°08'S",
            "18° 08' S",
            "18°08′S",
            "18º08’s",
            "18˚08´ South",
            "18°08'00\"S",
            "18°08'00''S",
            "18°08′00″ S",
        ),
        *(
            "S 18 08 00",
            "S18°08",
            "18 08 S",
            "18:08:00S",
            "18-08S",
            "18d 08' S",
            "18 deg 8' S",
            "-18°08'",
        ),
        *("-18.13333", "−18.13333", "–18.13333", "-18,13333", " 18.13333°\u00a0S "),
    ],
)
def test_ways_to_type_the_latitude_of_suva(text):
    assert parse_coordinate(text, "NS") == approx(-(18 + 8 / 60), abs=1e-5)


@pytest.mark.parametrize(
    ("text", "sides", "degrees"),
    [
        ("178°25'E", "EW", 178 + 25 / 60),
        ("171°46'30\" West", "EW", -171.775),
        ("W 171 46.5", "EW", -171.775),
        ("178,417", "EW", 178.417),
        ("+7.33", "NS", 7.33),
        ("1808", "NS", 1808),  # Left whole for the range check, not guessed to be 18°08'.
        ("-0°30'", "NS", -0.5),
        ("0°30'S", "NS", -0.5),
    ],
)
def test_signs_and_parts(text, sides, degrees):
    assert parse_coordinate(text, sides) == approx(degrees, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "sides", "reason"),
    [
        *(
            (text, "NS", "is not a coordinate. Write it like -18.13 or 18°08'S")
            for text in (
                "",
                "Suva",
                "S",
                "nan",
                "N 18 S",
                "1N5",
                "18.13 17.4",
                "-18.13, 178.42",
                "18.08.00",
                "18-",
            )
        ),
        ("1e2", "EW", "is not a coordinate"),
        ("178°25'E", "NS", "needs N or S, not E"),
        ("18°08'S", "EW", "may be swapped"),
        ("-18°08'S", "NS", "a sign or a letter"),
        ("18°60'S", "NS", "less than 60"),
        ("18°08'75\"S", "NS", "less than 60"),
    ],
)
def test_bad_coordinates_say_what_is_wrong(text, sides, reason):
    with pytest.raises(ValueError, match=reason):
        parse_coordinate(text, sides)


class SiteForm(forms.Form):
    latitude = CoordinateField("Latitude (°)", sides="NS")
    run = NumberField("Run (m)")
    area = NumberField("Roof (m²)")
    cold = NumberField("Coldest (°C)", signed=True)
    days = MonthlyField("Daytime (°C)")
    slope = NumberField("Coefficient (%/°C)", signed=True)


def imperial(data=None, **saved):
    form = SiteForm(data, initial=saved)
    use_imperial_units(form)
    return form


def test_only_lengths_areas_and_temperatures_change_their_unit():
    labels = [field.label for field in imperial()]
    assert labels == [
        "Latitude (°)",
        "Run (ft)",
        "Roof (ft²)",
        "Coldest (°F)",
        "Daytime (°F)",
        "Coefficient (%/°C)",
    ]


@pytest.mark.parametrize(
    ("name", "typed", "si"),
    [
        ("run", "100", 30.48),
        ("area", "1000", 92.903),
        ("cold", "59", 15),
        ("cold", "32", 0),
        ("cold", "-40", -40),
        ("days", "86", 30),
        ("days", " ".join(["86"] * 6 + ["68"] * 6), [30] * 6 + [20] * 6),
        ("slope", "-0.4", -0.4),
    ],
)
def test_feet_and_fahrenheit_are_kept_in_si(name, typed, si):
    form = imperial({name: typed})
    assert form.is_valid()
    assert form.cleaned_data[name] == approx(si)
    assert imperial(**{name: si})[name].value() == typed


def test_a_value_that_is_not_touched_does_not_drift():
    assert imperial(run=10)["run"].value() == "32.81"  # Which is 10.0005 m.
    form = imperial({"run": "32.81"}, run=10)
    assert form.is_valid()
    assert form.cleaned_data["run"] == 10


def test_a_form_shows_the_reason_and_keeps_what_was_typed():
    form = imperial({"latitude": "18°75'S", "run": "ten"})
    assert form.errors == {
        "latitude": ["Minutes and seconds must be less than 60."],
        "run": ["“ten” is not a number."],
    }
    assert form["run"].value() == "ten"
