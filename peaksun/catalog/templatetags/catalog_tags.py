from typing import Any

from django import template

from peaksun.catalog.importing.kinds import KINDS, ItemKind

register = template.Library()


@register.filter
def catalog_kind(options: Any) -> ItemKind | None:
    return next((kind for kind in KINDS.values() if kind.model is options.model), None)
