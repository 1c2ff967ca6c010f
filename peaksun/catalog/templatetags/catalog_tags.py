from django import template
from django.db.models import Model
from django.db.models.options import Options

from peaksun.catalog.importing.kinds import KINDS, ItemKind

register = template.Library()


@register.filter
def catalog_kind(options: "Options[Model]") -> ItemKind | None:
    """The kind of item that an admin page lists, from the page's `opts`."""
    return next((kind for kind in KINDS.values() if kind.model is options.model), None)
