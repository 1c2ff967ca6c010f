"""Reading settings from the environment. A bad value stops the program with a line that names it."""

import json
import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import django
from django.utils.translation import to_locale

from .data_dir import database_file


def flag(name: str) -> bool:
    given = os.environ.get(name, "").strip().lower()
    if given not in ("1", "true", "yes", "on", "0", "false", "no", "off", ""):
        raise SystemExit(f"{name} must be 1 or 0, not {given}")
    return given in ("1", "true", "yes", "on")


def whole_number(name: str, default: int) -> int:
    given = os.environ.get(name, "").strip()
    if given and not given.isdecimal():
        raise SystemExit(f"{name} must be a whole number, not {given}")
    return int(given or default)


def log_level() -> str:
    level = os.environ.get("PEAKSUN_LOG_LEVEL") or "warning"
    if level.lower() not in ("info", "warning", "error"):
        raise SystemExit(f"PEAKSUN_LOG_LEVEL must be info, warning or error, not {level}")
    return level.upper()


def public_address() -> tuple[str, str]:
    """The origin and the host, as a browser sends them. Both are empty without PEAKSUN_URL."""
    if not (given := os.environ.get("PEAKSUN_URL", "").strip().rstrip("/")):
        return "", ""
    try:
        url = urlsplit(given)
        if (
            url.scheme not in ("http", "https")
            or not url.hostname
            or url.path
            or url.query
            or url.username
        ):
            raise ValueError
        if re.search(r"[\s,;*]", url.hostname):
            raise ValueError
        host = bracketed(url.hostname.encode("idna").decode())
        is_usual_port = url.port in (None, 443 if url.scheme == "https" else 80)
    except ValueError:
        raise SystemExit(
            f"PEAKSUN_URL must look like https://quotes.example.com, not {given}"
        ) from None
    return f"{url.scheme}://{host}" + ("" if is_usual_port else f":{url.port}"), host


def bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def database() -> dict[str, Any]:
    found: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": database_file()}
    if os.environ.get("DATABASE_URL"):
        try:
            found = dict(dj_database_url.config(conn_max_age=60, conn_health_checks=True))
            if not (found["NAME"] or found.get("OPTIONS")) or not found["ENGINE"].endswith(
                ("sqlite3", "postgresql")
            ):
                raise ValueError
        except ValueError:  # Not quoted, since it holds a password.
            raise SystemExit(
                "DATABASE_URL must look like postgres://user:password@host:5432/name, "
                "with any / ? # or @ in the password percent-encoded"
            ) from None
    if found["ENGINE"].endswith("sqlite3"):
        # IMMEDIATE takes the write lock up front, so that writers queue and none fails midway.
        # FULL puts each commit on the disk, whatever this build of SQLite does by default.
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
        found["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": pragmas}
    elif found["ENGINE"].endswith("postgresql"):
        found["OPTIONS"] = {"connect_timeout": 10} | found.get("OPTIONS", {})
        if password_file := os.environ.get("PEAKSUN_DATABASE_PASSWORD_FILE"):
            try:
                found["PASSWORD"] = Path(password_file).read_text().rstrip("\r\n")
            except OSError as error:
                raise SystemExit(
                    f"PEAKSUN_DATABASE_PASSWORD_FILE cannot be read ({error.strerror})"
                ) from None
    return found


def file_storages() -> dict[str, Any]:
    """The entry of STORAGES for photos and PDFs. Without one, they stay in the database."""
    folder, backend = os.environ.get("PEAKSUN_FILES_DIR"), os.environ.get("PEAKSUN_FILES_BACKEND")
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
    code = (os.environ.get("PEAKSUN_LANGUAGE") or "en").lower().replace("_", "-")
    folders = (locale_dir, Path(django.__file__).parent / "conf/locale")
    names = (to_locale(code), code.partition("-")[0])
    if not any(
        (folder / name / "LC_MESSAGES/django.mo").exists() for folder in folders for name in names
    ):
        raise SystemExit(
            f"PEAKSUN_LANGUAGE is {code}, but {locale_dir} has no compiled translation for it"
        )
    return code
