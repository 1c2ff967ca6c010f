"""Turning HTML into a PDF.

The renderer can load the bundled fonts and embedded images, and nothing else.
"""

import atexit
import contextlib
import io
import sys
import threading
from functools import cache
from pathlib import Path
from typing import Any

ASSETS = Path(__file__).resolve().parent / "assets"

_EMBEDDED_IMAGES = ("data:image/png;base64,", "data:image/jpeg;base64,")
_INSTALL_PANGO = {
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "darwin": "brew install pango",
    "win32": "pacman -S mingw-w64-x86_64-pango  (in an MSYS2 shell)",
}
_rendering = threading.Lock()  # Pango's font map is not safe to share between threads.


class PdfUnavailableError(Exception):
    """This machine cannot make PDFs. The message says what to install."""

    def __init__(self) -> None:
        line = _INSTALL_PANGO.get(sys.platform, _INSTALL_PANGO["linux"])
        super().__init__(
            f"PDFs need the Pango library, which is missing. Install it with:\n\n    {line}\n"
        )


def load_renderer() -> Any:
    """WeasyPrint, which is slow to import. Raises PdfUnavailableError."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # WeasyPrint prints advice of its own.
            import weasyprint
    except OSError as error:
        raise PdfUnavailableError from error
    return weasyprint


def _fetcher() -> Any:
    bundled = {path.as_uri() for path in ASSETS.iterdir()}

    class BundledOnly(load_renderer().URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in bundled or url.startswith(_EMBEDDED_IMAGES):
                return super().fetch(url, headers)
            raise ValueError("only bundled assets can be loaded")

    return BundledOnly()


@cache
def _style() -> tuple[Any, Any]:
    weasyprint = load_renderer()
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    # The fonts delete their temporary folder only while Python is still whole.
    atexit.register(_style.cache_clear)
    stylesheet = weasyprint.CSS(
        filename=ASSETS / "print.css", font_config=fonts, url_fetcher=_fetcher()
    )
    return stylesheet, fonts


def to_pdf(html: str) -> bytes:
    """Lay the HTML out with the print stylesheet. Raises PdfUnavailableError."""
    with _rendering:
        stylesheet, fonts = _style()
        document = load_renderer().HTML(string=html, url_fetcher=_fetcher())
        pdf: bytes = document.write_pdf(stylesheets=[stylesheet], font_config=fonts)
    return pdf


if __name__ == "__main__":  # Says whether this machine can make PDFs.
    try:
        load_renderer()
    except PdfUnavailableError as missing:
        sys.exit(str(missing))
