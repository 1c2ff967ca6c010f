"""Taking in logos and photos. Only their pixels are kept."""

import io
import warnings

from django.utils.translation import gettext as _
from PIL import Image, ImageFile, ImageOps

MAX_LOGO_BYTES = 2_000_000
MAX_LOGO_PIXELS = 25_000_000
_FORMATS = ("PNG", "JPEG", "WEBP", "GIF")
_LOGO_SIZE = (600, 240)


def read_image(
    content: bytes, size: tuple[int, int], max_bytes: int, max_pixels: int
) -> Image.Image:
    """Decode an image, turn it upright, shrink it to fit `size` and drop its metadata.

    Raises ValueError for anything but a raster image within the limits.
    """
    if len(content) > max_bytes:
        message = _("The image is larger than {mb} MB. Save a smaller copy.")
        raise ValueError(message.format(mb=max_bytes // 10**6))
    try:
        pixels = _decoded(content, max(size), max_pixels)
    except Image.DecompressionBombError:
        message = _("The image has more than {millions} million pixels. Save a smaller copy.")
        raise ValueError(message.format(millions=max_pixels // 10**6)) from None
    except (OSError, SyntaxError, ValueError):
        message = _("This is not a PNG, JPEG, WebP or GIF image, or it is damaged.")
        raise ValueError(message) from None
    pixels.thumbnail(size)
    pixels.info.clear()
    return pixels


def _decoded(content: bytes, longest_side_px: int, max_pixels: int) -> Image.Image:
    # Importing WeasyPrint turns this on, and half an image would then pass.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
        image = Image.open(io.BytesIO(content), formats=_FORMATS)
    if image.width * image.height > max_pixels:
        raise Image.DecompressionBombError
    # A JPEG can be decoded small, which saves most of the memory.
    image.draft(None, (longest_side_px, longest_side_px))
    return ImageOps.exif_transpose(image).convert("RGBA")


def encoded(image: Image.Image, kind: str) -> bytes:
    """The image as a file of this format. JPEG has no transparency, so it is laid on white."""
    if kind == "JPEG":
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
    output = io.BytesIO()
    image.save(output, kind, optimize=True)
    return output.getvalue()


def reencode_logo(content: bytes) -> bytes:
    """An uploaded logo as a small PNG. Raises ValueError if it cannot be used."""
    return encoded(read_image(content, _LOGO_SIZE, MAX_LOGO_BYTES, MAX_LOGO_PIXELS), "PNG")
