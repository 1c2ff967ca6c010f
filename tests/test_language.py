"""Shows the product in a made-up language, which brackets each message, to find the text that is not marked."""

import re

import pytest
from django.utils import translation
from django.utils.translation import trans_real

from peaksun import language
from peaksun.designs.appliances import presets
from peaksun.designs.document import Design
from peaksun.designs.simulation.times import hourly_w
from peaksun.designs.sizing import size

from .helpers import CASES, case, sized

SAME_IN_ANY_LANGUAGE = {"peaksun", "voc", "vmp", "isc", "imp", "day"}
CITATION = re.compile(r"(SEIAPI|PAHO|JICA|Skarstein|IEC|NEC)\b.*")


@pytest.fixture
def brackets(monkeypatch):
    def bracketed(message):
        return f"⟦{message}⟧" if not re.fullmatch(r"[A-Z_]+_(FORMAT|SEPARATOR)S?", message) else message

    with translation.override("en-nz"):
        catalog = trans_real.translation("en-nz")
        monkeypatch.setattr(catalog, "gettext", lambda message: bracketed(message.rpartition("\x04")[2]))
        monkeypatch.setattr(catalog, "ngettext", lambda one, many, n: bracketed(one if n == 1 else many))
        yield


def words_of(text):
    return set(re.findall(r"\b[A-Za-z][a-z]{2,}\b", text))


def unmarked(texts, data=()):
    """The lines that hold a word outside all brackets, once the data is taken out."""
    text, count = "\n".join(texts), 1
    while count:
        text, count = re.subn("⟦[^⟦⟧]*⟧", "", text)
    for datum in data:
        text = text.replace(datum, "")
    lines = (CITATION.sub("", line).strip() for line in text.splitlines())
    return {line for line in lines if {word.lower() for word in words_of(line)} - SAME_IN_ANY_LANGUAGE}


def test_the_search_for_unmarked_text_finds_it():
    assert unmarked(["⟦Use ⟦2 strings⟧.⟧ 4 kWh", "⟦Array⟧ in Suva", "Suva"], ["Suva"]) == set()
    assert unmarked(["⟦Array⟧ rating"]) == {"rating"}


@pytest.mark.parametrize("name", CASES)
def test_a_language_changes_all_of_the_working_and_none_of_the_results(name, request):
    design = case(name, cables={"array_run_m": 20})
    english = sized(design).as_data()
    request.getfixturevalue("brackets")
    sizing = sized(design)
    texts = [check.message for check in sizing.sheet.checks]
    texts += [text for f in sizing.sheet.figures.values() for text in (f.label, f.brief, f.formula, f.values)]
    assert unmarked(texts) == set()
    translated = sizing.as_data()
    assert [check["code"] for check in translated["checks"]] == [check["code"] for check in english["checks"]]
    assert translated | {"checks": 0, "working": 0} == english | {"checks": 0, "working": 0}


def test_no_translation_outlives_its_language(brackets):
    def label():
        return size(Design.parse(case("clinic"))).sheet.figures["array.modules"].label

    assert label() == "⟦Modules⟧"
    with translation.override("en"):
        assert label() == language.gettext("Modules") == "Modules"


def test_a_preset_runs_at_the_same_times_under_other_names(brackets, monkeypatch):
    with translation.override("en"):
        english = presets()["household"].loads
    monkeypatch.setattr(trans_real.translation("en-nz"), "gettext", lambda message: "Masin")
    translated = presets()["household"].loads
    assert {load.name for load in translated} == {"Masin"}
    assert (hourly_w(translated) == hourly_w(english)).all()
