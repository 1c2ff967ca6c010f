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
    """Upright and within `size`.

    Raises ValueError for anything but a raster image within the limits.
    """
    if len(content) > max_bytes:
        raise ValueError(
            _("The image is larger than {mb} MB. Save a smaller copy.").format(
                mb=max_bytes // 10**6
            )
        )
    too_large = ValueError(
        _("The image has more than {millions} million pixels. Save a smaller copy.").format(
            millions=max_pixels // 10**6
        )
    )
    ImageFile.LOAD_TRUNCATED_IMAGES = (
        False  # Importing WeasyPrint turns it on, and half an image would pass.
    )
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image = Image.open(io.BytesIO(content), formats=_FORMATS)
        fits = image.width * image.height <= max_pixels
        image.draft(
            None, (max(size),) * 2
        )  # A JPEG can be decoded small, which saves most of the memory.
        pixels = ImageOps.exif_transpose(image).convert("RGBA") if fits else None
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise ValueError(
            _("This is not a PNG, JPEG, WebP or GIF image, or it is damaged.")
        ) from None
    if pixels is None:
        raise too_large
    pixels.thumbnail(size)
    pixels.info.clear()
    return pixels


def encoded(image: Image.Image, kind: str) -> bytes:
    if kind == "JPEG":  # Which has no transparency.
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
    output = io.BytesIO()
    image.save(output, kind, optimize=True)
    return output.getvalue()


def reencode_logo(content: bytes) -> bytes:
    return encoded(read_image(content, _LOGO_SIZE, MAX_LOGO_BYTES, MAX_LOGO_PIXELS), "PNG")
