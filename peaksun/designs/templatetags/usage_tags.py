from django import template

from peaksun.engine.design import Usage

from ..importing.proposals import UsageSummary

register = template.Library()


@register.filter
def summary(usage: Usage) -> UsageSummary | None:
    return UsageSummary(usage) if usage.import_wh or usage.monthly_kwh else None
