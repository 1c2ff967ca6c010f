from django import template
from django.urls import reverse
from django.utils.translation import gettext as _

from peaksun.designs.subjects import step_for_subject
from peaksun.engine.design import labels
from peaksun.engine.quantities.units import IMPERIAL
from peaksun.engine.working import Check, Figure, show

register = template.Library()
register.filter("show", show)
register.filter("energy", labels.energy)
register.filter("array_size", labels.array_size)
register.filter("place", labels.place_of)
register.filter("compass", labels.compass)


@register.filter
def system_label(system: str) -> str:
    """The kind of system, in words."""
    return labels.SYSTEMS[system]


@register.filter
def whole(value: float) -> str:
    return f"{value:,.0f}"


@register.filter
def in_imperial(figure: Figure) -> str:
    """The same result in feet or °F, to stand beside it.

    The working stays in the guidelines' units.
    """
    unit = IMPERIAL.get(figure.unit)
    if unit is None or isinstance(figure.value, str):
        return ""
    values = figure.value if isinstance(figure.value, tuple) else (figure.value,)
    low = show(round(unit.from_si(min(values)), 2))
    high = show(round(unit.from_si(max(values)), 2))
    span = low if low == high else _("{low} to {high}").format(low=low, high=high)
    return f" ({span} {unit.symbol})"


@register.filter
def level_label(check: Check) -> str:
    words = {"error": _("Error"), "warning": _("Warning"), "note": _("Note"), "ok": _("OK")}
    return words[check.level]


@register.filter
def mend_url(check: Check, project_pk: int) -> str:
    """The address of the step in which the check can be mended."""
    return reverse(f"step-{step_for_subject(check.subject)}", args=[project_pk])
