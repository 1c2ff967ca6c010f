from django.template import Context, Template
from django.utils import translation

from peaksun.engine.drawings.sheets import Drawing
from peaksun.engine.drawings.svg import tag
from peaksun.engine.quantities.year import short_weekday_name

TYPED = """<b>Tom's "roof" & shed"""
ESCAPED = "&lt;b&gt;Tom&#x27;s &quot;roof&quot; &amp; shed"


def test_text_and_attributes_are_escaped_once():
    group = tag("g", tag("text", TYPED), aria_label=TYPED)
    assert group == f'<g aria-label="{ESCAPED}"><text>{ESCAPED}</text></g>'


def test_markup_joined_to_plain_text_is_escaped_again():
    assert tag("g", tag("a") + tag("b")) == "<g><a></a><b></b></g>"
    assert tag("g", tag("a") + "<b>") == "<g>&lt;a&gt;&lt;/a&gt;&lt;b&gt;</g>"


def test_a_template_prints_a_drawing_as_markup_and_its_title_as_text():
    drawing = Drawing(title=TYPED, svg=tag("svg", TYPED), caption="")
    template = Template("{{ drawing.title }}{{ drawing.markup }}")
    assert template.render(Context({"drawing": drawing})) == f"{ESCAPED}<svg>{ESCAPED}</svg>"


def test_weekdays_follow_the_active_language():
    with translation.override("de"):
        assert [short_weekday_name(day) for day in (0, 6, 7)] == ["Mo", "So", "Mo"]
    assert short_weekday_name(0) == "Mon"
