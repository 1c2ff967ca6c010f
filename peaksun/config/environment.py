"""Reading settings from the environment. A bad value stops the program with a line naming it."""

import json
import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

import dj_database_url
import django
from django.utils.translation import to_locale

from .data_dir import database_file

_ON = ("1", "true", "yes", "on")
_OFF = ("0", "false", "no", "off", "")
_USUAL_PORTS = {"http": 80, "https": 443}


def flag(name: str) -> bool:
    """Whether a variable is switched on. One that is not set is off."""
    given = os.environ.get(name, "").strip().lower()
    if given not in _ON + _OFF:
        raise SystemExit(f"{name} must be 1 or 0, not {given}")
    return given in _ON


def whole_number(name: str, default: int) -> int:
    given = os.environ.get(name, "").strip()
    if given and not given.isdecimal():
        raise SystemExit(f"{name} must be a whole number, not {given}")
    return int(given or default)


def log_level() -> str:
    """PEAKSUN_LOG_LEVEL as the logging module spells it. The default is WARNING."""
    level = os.environ.get("PEAKSUN_LOG_LEVEL") or "warning"
    if level.lower() not in ("info", "warning", "error"):
        raise SystemExit(f"PEAKSUN_LOG_LEVEL must be info, warning or error, not {level}")
    return level.upper()


def public_address() -> tuple[str, str]:
    """The origin and the host, as a browser sends them. Both are empty without PEAKSUN_URL."""
    given = os.environ.get("PEAKSUN_URL", "").strip().rstrip("/")
    if not given:
        return "", ""
    try:
        url = urlsplit(given)
        host = _host_of(url)
        port = url.port
    except ValueError:
        message = f"PEAKSUN_URL must look like https://quotes.example.com, not {given}"
        raise SystemExit(message) from None
    if port in (None, _USUAL_PORTS[url.scheme]):
        return f"{url.scheme}://{host}", host
    return f"{url.scheme}://{host}:{port}", host


def _host_of(url: SplitResult) -> str:
    """The host in ASCII. Raises ValueError unless the address is just one web site's origin."""
    if url.scheme not in _USUAL_PORTS or url.path or url.query or url.username:
        raise ValueError
    if not url.hostname or re.search(r"[\s,;*]", url.hostname):
        raise ValueError
    return bracketed(url.hostname.encode("idna").decode())


def bracketed(host: str) -> str:
    """A host as a URL writes it, with an IPv6 address in brackets."""
    return f"[{host}]" if ":" in host else host


def database() -> dict[str, Any]:
    """Django's settings for the database that DATABASE_URL names, or else for the SQLite file."""
    found: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": database_file()}
    if os.environ.get("DATABASE_URL"):
        found = _database_from_url()
    if found["ENGINE"].endswith("sqlite3"):
        # IMMEDIATE takes the write lock up front, so that writers queue and none fails midway.
        # FULL puts each commit on the disk, whatever this build of SQLite does by default.
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
        found["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": pragmas}
        return found
    found["OPTIONS"] = {"connect_timeout": 10} | found.get("OPTIONS", {})
    password_file = os.environ.get("PEAKSUN_DATABASE_PASSWORD_FILE")
    if password_file:
        found["PASSWORD"] = _read_password(Path(password_file))
    return found


def _database_from_url() -> dict[str, Any]:
    try:
        found = dj_database_url.config(conn_max_age=60, conn_health_checks=True)
        names_a_database = found["NAME"] or found.get("OPTIONS")
        if not (names_a_database and found["ENGINE"].endswith(("sqlite3", "postgresql"))):
            raise ValueError
    except ValueError:
        # The message does not quote the value, since that holds a password.
        raise SystemExit(
            "DATABASE_URL must look like postgres://user:password@host:5432/name, "
            "with any / ? # or @ in the password percent-encoded"
        ) from None
    return dict(found)


def _read_password(path: Path) -> str:
    try:
        return path.read_text().rstrip("\r\n")
    except OSError as error:
        message = f"PEAKSUN_DATABASE_PASSWORD_FILE cannot be read ({error.strerror})"
        raise SystemExit(message) from None


def email_port(*, use_ssl: bool, use_tls: bool) -> int:
    """PEAKSUN_EMAIL_PORT, or else the usual port for this kind of connection."""
    usual = 25
    if use_ssl:
        usual = 465
    elif use_tls:
        usual = 587
    return whole_number("PEAKSUN_EMAIL_PORT", usual)


def file_storages() -> dict[str, dict[str, object]]:
    """The entry of STORAGES for photos and PDFs. Without one, they stay in the database."""
    folder = os.environ.get("PEAKSUN_FILES_DIR")
    backend = os.environ.get("PEAKSUN_FILES_BACKEND")
    if folder and backend:
        raise SystemExit("Set PEAKSUN_FILES_DIR or PEAKSUN_FILES_BACKEND, not both")
    try:
        options = json.loads(os.environ.get("PEAKSUN_FILES_OPTIONS") or "{}")
    except ValueError:
        options = None
    if not isinstance(options, dict):
        raise SystemExit(
            'PEAKSUN_FILES_OPTIONS must be a JSON object, such as {"bucket_name": "quotes"}'
        )
    if options and not (folder or backend):
        raise SystemExit("PEAKSUN_FILES_OPTIONS needs PEAKSUN_FILES_BACKEND")
    if folder:
        backend = "peaksun.accounts.file_store.FolderStorage"
        private = {"file_permissions_mode": 0o660, "directory_permissions_mode": 0o770}
        options = private | options | {"location": Path(folder).expanduser().resolve()}
    return {"files": {"BACKEND": backend, "OPTIONS": options}} if backend else {}


def language(locale_dir: Path) -> str:
    """The code in PEAKSUN_LANGUAGE, for which Peaksun or Django must have a translation."""
    code = (os.environ.get("PEAKSUN_LANGUAGE") or "en").lower().replace("_", "-")
    folders = (locale_dir, Path(django.__file__).parent / "conf/locale")
    names = (to_locale(code), code.partition("-")[0])
    translations = (folder / name / "LC_MESSAGES/django.mo" for folder in folders for name in names)
    if not any(path.exists() for path in translations):
        raise SystemExit(
            f"PEAKSUN_LANGUAGE is {code}, but {locale_dir} has no compiled translation for it"
        )
    return code
