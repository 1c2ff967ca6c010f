import contextlib
import ipaddress
import signal
import socket
import sys
import threading
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.urls import reverse
from waitress import create_server

from peaksun.accounts.models import SetupLink
from peaksun.accounts.setup import needs_setup
from peaksun.config.data_dir import data_dir, secret_key
from peaksun.config.environment import bracketed
from peaksun.config.installation import prepare
from peaksun.config.memory import release_free_memory, share_one_heap
from peaksun.engine.simulation import warm_up
from peaksun.quotes.pdf import PdfUnavailableError, load_renderer

HOST = "127.0.0.1"
MAX_REQUEST_BYTES = 50_000_000
MAX_CONNECTIONS = 400  # A browser keeps up to six open.
_NOTICE_AFTER_S = 4


class Command(BaseCommand):
    help = "Migrate, load the fixtures on first use, and serve."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--port", type=int, default=8000, help="default 8000; 0 takes any free port"
        )
        parser.add_argument(
            "--host", default=HOST, help=f"default {HOST}; 0.0.0.0 lets other machines connect"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if not 0 <= options["port"] <= 65535:
            raise CommandError("--port must be from 0 to 65535", returncode=2)
        if threading.current_thread() is threading.main_thread():
            # On SystemExit, Waitress lets the running requests finish.
            signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        share_one_heap()
        listener = _bind(options["host"], options["port"])
        secret_key()
        prepare()
        try:
            load_renderer()
        except PdfUnavailableError as error:
            self.stderr.write(str(error))
        self._warm_up()
        release_free_memory()  # Compiling the simulation leaves much behind.
        setup_token = SetupLink.issue() if needs_setup() else None
        connection.close()

        # This import sends the log to standard output from here on.
        from peaksun.config.wsgi import application

        server = create_server(
            application,
            sockets=[listener],
            threads=8,
            max_request_body_size=MAX_REQUEST_BYTES,
            connection_limit=MAX_CONNECTIONS,
            asyncore_use_poll=True,
            # config.middleware.behind_proxy decides which of these headers to believe.
            clear_untrusted_proxy_headers=False,
        )
        self._announce(listener, setup_token)
        with contextlib.suppress(KeyboardInterrupt):
            server.run()

    def _warm_up(self) -> None:
        """Load pvlib and compile the simulation, so that the first design does not wait."""
        text = "Preparing the simulation. The first time takes longest."
        notice = threading.Timer(_NOTICE_AFTER_S, self.stderr.write, [text, str])
        notice.start()
        try:
            warm_up()
        finally:
            notice.cancel()

    def _announce(self, listener: socket.socket, setup_token: str | None) -> None:
        """Allow the address that is listened on, and print it with any warning and setup link."""
        host, port = listener.getsockname()[:2]
        address = ipaddress.ip_address(host)
        shown = {"0.0.0.0": HOST, "::": "[::1]"}.get(host) or bracketed(host)
        settings.ALLOWED_HOSTS.append(shown)
        local_url = f"http://{shown}:{port}"
        self.stdout.write(f"Peaksun is at {local_url}/ and keeps its data in {_data_place()}")
        if address.is_unspecified and not settings.PUBLIC_URL:
            self.stdout.write(
                "Other machines are refused until PEAKSUN_URL names the address that they use."
            )
        elif not address.is_loopback and not settings.SECURE_SSL_REDIRECT:
            self.stdout.write(
                "This is plain HTTP: anyone on the network can read passwords and quotations."
            )
        if setup_token:
            link = (settings.PUBLIC_URL or local_url) + reverse("setup", args=[setup_token])
            invitation = "Open this one-time link to create the admin and name the company:"
            self.stdout.write(f"\n{invitation}\n\n    {link}\n")
        self.stdout.flush()


def _bind(host: str, port: int) -> socket.socket:
    """Take the port.

    This comes before any migration, so that an older server which still holds the port does not
    have its tables changed.
    """
    try:
        listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
        if sys.platform != "win32":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host.strip("[]"), port))
    except OSError as error:
        if host == HOST:
            advice = "Choose another with --port."
        else:
            advice = f"Check --host {host}, or choose another --port."
        raise CommandError(f"Cannot listen on port {port} ({error.strerror}). {advice}") from None
    return listener


def _data_place() -> str:
    if connection.vendor == "postgresql":
        return f"the PostgreSQL database {connection.settings_dict['NAME']}"
    return str(data_dir())
