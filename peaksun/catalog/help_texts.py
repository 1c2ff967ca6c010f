"""The help that pages show for the catalog's fields.

Migrations record a model's own help texts, so one that says too little is replaced here.
"""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from .models import Battery

_REPLACED: dict[tuple[type[models.Model], str], StrOrPromise] = {
    (Battery, "max_charge_a"): _(
        "If empty, the sizing check takes a tenth of the C10 capacity, "
        "and the simulation takes 0.2 W for each Wh of capacity."
    ),
}


def help_text_of(field: "models.Field[object, object]") -> StrOrPromise:
    """The help to show for a model's field, which is usually the field's own."""
    return _REPLACED.get((field.model, field.name), field.help_text)
