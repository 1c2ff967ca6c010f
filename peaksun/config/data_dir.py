"""The folder that holds an installation's database and secret key."""

import os
import secrets
import tempfile
from pathlib import Path

import platformdirs


def data_dir() -> Path:
    given = os.environ.get("PEAKSUN_DATA_DIR")
    return (
        Path(given).expanduser().resolve()
        if given
        else platformdirs.user_data_path("peaksun", appauthor=False)
    )


def database_file() -> Path:
    return data_dir() / "peaksun.sqlite3"


def make_data_dir() -> None:
    data_dir().mkdir(mode=0o700, parents=True, exist_ok=True)


def secret_key() -> str:
    """PEAKSUN_SECRET_KEY, or a key that is generated on first use and kept."""
    if given := os.environ.get("PEAKSUN_SECRET_KEY"):
        return given
    path = data_dir() / "secret-key"
    if not path.exists():
        make_data_dir()
        # Written aside first, so that a crash leaves no empty key. The file is for its owner only.
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as file:
            file.write(secrets.token_urlsafe(50))
            file.flush()
            os.fsync(file.fileno())
        aside = Path(file.name)
        try:
            path.hardlink_to(
                aside
            )  # Unlike a move, this keeps the key of a process that started at the same time.
        except OSError:
            if not path.exists():  # This file system has no links.
                aside.replace(path)
        aside.unlink(missing_ok=True)
    return path.read_text().strip()
