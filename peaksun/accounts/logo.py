"""Taking in a company logo. Only its pixels are kept."""

import io
import warnings

from PIL import Image, ImageFile, ImageOps

MAX_UPLOAD_BYTES = 2_000_000
MAX_PIXELS = 25_000_000
_FORMATS = ("PNG", "JPEG", "WEBP", "GIF")
_STORED_SIZE = (600, 240)


def reencode_logo(content: bytes) -> bytes:
    """A small PNG. Raises ValueError with the reason for anything but a raster image within the limits."""
    if len(content) > MAX_UPLOAD_BYTES:
        raise ValueError(f"The logo is larger than {MAX_UPLOAD_BYTES // 10**6} MB. Save a smaller copy.")
    too_large = ValueError(f"The logo has more than {MAX_PIXELS // 10**6} million pixels. Save a smaller copy.")
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # Importing WeasyPrint turns it on, and half a logo would pass.
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image = Image.open(io.BytesIO(content), formats=_FORMATS)
        fits = image.width * image.height <= MAX_PIXELS
        pixels = ImageOps.exif_transpose(image).convert("RGBA") if fits else None
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise ValueError("This is not a PNG, JPEG, WebP or GIF image, or it is damaged.") from None
    if pixels is None:
        raise too_large
    pixels.thumbnail(_STORED_SIZE)
    pixels.info.clear()
    output = io.BytesIO()
    pixels.save(output, "PNG", optimize=True)
    return output.getvalue()
