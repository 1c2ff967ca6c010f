import contextlib
import threading
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.urls import reverse
from waitress import create_server

from peaksun.accounts.models import SetupLink
from peaksun.accounts.setup import needs_setup
from peaksun.config.data_dir import data_dir, secret_key
from peaksun.config.installation import prepare
from peaksun.config.wsgi import application
from peaksun.quotes.pdf import PdfUnavailableError, load_renderer

HOST = "127.0.0.1"
MAX_REQUEST_BYTES = 50_000_000


class Command(BaseCommand):
    help = "Migrate, load the fixtures on first use, and serve on 127.0.0.1."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default 8000; 0 takes any free port")

    def handle(self, *args: Any, **options: Any) -> None:
        port = options["port"]
        if not 0 <= port <= 65535:
            raise CommandError("--port must be from 0 to 65535", returncode=2)
        secret_key()
        prepare()
        try:
            load_renderer()
        except PdfUnavailableError as error:
            self.stderr.write(str(error))
        scheme = "https" if settings.PUBLIC_URL.startswith("https:") else "http"
        try:
            server = create_server(
                application, host=HOST, port=port, threads=8, url_scheme=scheme, max_request_body_size=MAX_REQUEST_BYTES
            )
        except OSError as error:
            raise CommandError(
                f"Cannot listen on port {port} ({error.strerror}). Choose another with --port."
            ) from None

        local_url = f"http://{HOST}:{server.effective_port}"
        self.stdout.write(f"Peaksun is at {local_url}/ and keeps its data in {data_dir()}")
        if needs_setup():
            link = (settings.PUBLIC_URL or local_url) + reverse("setup", args=[SetupLink.issue()])
            self.stdout.write(f"\nOpen this one-time link to create the admin and name the company:\n\n    {link}\n")
        self.stdout.flush()
        # pvlib takes seconds to import, which the first design should not have to wait for.
        threading.Thread(target=__import__, args=["pvlib"], daemon=True).start()
        with contextlib.suppress(KeyboardInterrupt):
            server.run()
