import os

from django.core.wsgi import get_wsgi_application

from .logs import ConsoleHandler

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "peaksun.config.settings")
application = get_wsgi_application()
ConsoleHandler.is_serving = True
