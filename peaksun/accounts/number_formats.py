"""The ways in which a company can have its amounts written."""

from django.utils.translation import gettext_lazy as _

NUMBER_FORMATS = [
    ("", _("As is usual for the currency")),
    ("en", "1,234.50"),
    ("fr", "1 234,50"),
    ("nl", "1.234,50"),
]
