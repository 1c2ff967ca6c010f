from django import template

from ..photos import MAX_PHOTO_BYTES, MAX_PHOTOS

register = template.Library()


@register.simple_tag
def photo_limits() -> dict[str, int]:
    return {"bytes": MAX_PHOTO_BYTES, "megabytes": MAX_PHOTO_BYTES // 10**6, "count": MAX_PHOTOS}
