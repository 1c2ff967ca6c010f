"""A project's survey photos."""

from typing import Any

from django.db.models import ProtectedError

from peaksun.accounts.images import encoded, read_image

from .models import Photo, Project

MAX_PHOTO_BYTES = 15_000_000
MAX_PHOTO_PIXELS = 65_000_000
MAX_PHOTOS = 30
_STORED_SIZE, _THUMBNAIL_SIZE = (1400, 1400), (320, 320)


def add_photo(*, project: Project, upload: Any, caption: str) -> None:
    """Upright, shrunk, and without the location and other data that a phone puts in. Raises ValueError."""
    if project.current_photos().count() >= MAX_PHOTOS:
        raise ValueError(f"A project holds at most {MAX_PHOTOS} photos.")
    image = read_image(upload.read(MAX_PHOTO_BYTES + 1), _STORED_SIZE, MAX_PHOTO_BYTES, MAX_PHOTO_PIXELS)
    jpeg = encoded(image, "JPEG")
    image.thumbnail(_THUMBNAIL_SIZE)
    project.photos.create(caption=caption, jpeg=jpeg, thumbnail=encoded(image, "JPEG"))


def remove_photo(*, photo: Photo) -> None:
    try:
        photo.delete()
    except ProtectedError:  # An issued quotation's report shows it.
        Photo.objects.filter(pk=photo.pk).update(removed=True)
