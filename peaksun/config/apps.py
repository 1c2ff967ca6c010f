from django.apps import AppConfig
from django.utils.translation import get_language, gettext, ngettext

from peaksun.language import use_translator


class InstallationConfig(AppConfig):
    name = "peaksun.config"

    def ready(self) -> None:
        use_translator(gettext, ngettext, get_language)
