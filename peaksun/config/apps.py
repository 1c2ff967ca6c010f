from django.apps import AppConfig
from django.core.checks import register
from django.utils.translation import get_language, gettext, ngettext

from peaksun.engine.language import use_translator

from .checks import check_settings


class InstallationConfig(AppConfig):
    name = "peaksun.config"

    def ready(self) -> None:
        """Give the engine Django's translations, and register the checks of the settings."""
        use_translator(gettext, ngettext, get_language)
        register(check_settings)
