"""The folder that holds an installation's database and secret key."""

import os
import secrets
import tempfile
from pathlib import Path

import platformdirs


def data_dir() -> Path:
    """PEAKSUN_DATA_DIR, or else the system's usual place for this user's data."""
    given = os.environ.get("PEAKSUN_DATA_DIR")
    if given:
        return Path(given).expanduser().resolve()
    return platformdirs.user_data_path("peaksun", appauthor=False)


def database_file() -> Path:
    """The SQLite database that is used unless DATABASE_URL is set."""
    return data_dir() / "peaksun.sqlite3"


def make_data_dir() -> None:
    """Create the folder if it is missing, for its owner only."""
    data_dir().mkdir(mode=0o700, parents=True, exist_ok=True)


def secret_key() -> str:
    """PEAKSUN_SECRET_KEY, or a key that is generated on first use and kept."""
    given = os.environ.get("PEAKSUN_SECRET_KEY")
    if given:
        return given
    path = data_dir() / "secret-key"
    if not path.exists():
        make_data_dir()
        _write_new_key(path)
    return path.read_text().strip()


def _write_new_key(path: Path) -> None:
    # It is written aside first, so that a crash leaves no empty key. Only its owner can read it.
    with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as file:
        file.write(secrets.token_urlsafe(50))
        file.flush()
        os.fsync(file.fileno())
    aside = Path(file.name)
    try:
        # Unlike a move, a link keeps the key of a process that started at the same time.
        path.hardlink_to(aside)
    except OSError:
        if not path.exists():  # This file system has no links.
            aside.replace(path)
    aside.unlink(missing_ok=True)
