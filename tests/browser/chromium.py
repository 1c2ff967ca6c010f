import contextlib
import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


def chromium_path():
    names = (os.environ.get("PEAKSUN_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    return path


@contextlib.contextmanager
def chromium():
    """Playwright keeps an event loop running meanwhile, in which Django refuses database work."""
    path = chromium_path()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
