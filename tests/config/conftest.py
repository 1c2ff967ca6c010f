import pytest


@pytest.fixture
def store(settings, tmp_path):
    """Photos and PDFs go to this folder from now on."""
    folder = tmp_path / "files"
    backend = {
        "BACKEND": "peaksun.accounts.file_store.FolderStorage",
        "OPTIONS": {"location": folder},
    }
    settings.STORAGES = settings.STORAGES | {"files": backend}
    return folder
