"""Translating the names that Django gives models and fields by itself.

Stating them would need a migration.
"""

from django.db import models
from django.utils.translation import gettext_lazy, gettext_noop

# Listed for makemessages to find.
NAMES = (
    gettext_noop("active"),
    gettext_noop("address"),
    gettext_noop("basis"),
    gettext_noop("battery"),
    gettext_noop("certifications"),
    gettext_noop("chemistry"),
    gettext_noop("code"),
    gettext_noop("colour"),
    gettext_noop("company"),
    gettext_noop("controller"),
    gettext_noop("controllers"),
    gettext_noop("cost"),
    gettext_noop("country"),
    gettext_noop("currency"),
    gettext_noop("current limited"),
    gettext_noop("email"),
    gettext_noop("flooded"),
    gettext_noop("generator"),
    gettext_noop("generators"),
    gettext_noop("inverter"),
    gettext_noop("inverters"),
    gettext_noop("kind"),
    gettext_noop("latitude"),
    gettext_noop("longitude"),
    gettext_noop("make"),
    gettext_noop("model"),
    gettext_noop("module"),
    gettext_noop("modules"),
    gettext_noop("name"),
    gettext_noop("notes"),
    gettext_noop("orientation table"),
    gettext_noop("orientation tables"),
    gettext_noop("paper"),
    gettext_noop("phases"),
    gettext_noop("phone"),
    gettext_noop("published tilted rows"),
    gettext_noop("section"),
    gettext_noop("site"),
    gettext_noop("sites"),
    gettext_noop("size"),
    gettext_noop("slug"),
    gettext_noop("source"),
    gettext_noop("tax name"),
    gettext_noop("terms"),
    gettext_noop("time zone"),
    gettext_noop("unit"),
)


def translate_names(*shown: type[models.Model]) -> None:
    for options in (model._meta for model in shown):
        named = [
            (options, "verbose_name_plural"),
            *((each, "verbose_name") for each in (options, *options.fields)),
        ]
        for holder, attribute in named:
            if isinstance(name := getattr(holder, attribute), str) and name in NAMES:
                setattr(holder, attribute, gettext_lazy(name))
