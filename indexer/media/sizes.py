"""The three sizes in which each page is kept."""

import math
from enum import StrEnum


class Size(StrEnum):
    THUMBNAIL = "thumbnail"
    SCREEN = "screen"
    FULL = "full"


#: The Union Catalog asks for thumbnails of this many pixels or more.
_THUMBNAIL_SHORT_SIDE = 500
_THUMBNAIL_LONG_SIDE = 2000
_AREAS = {Size.SCREEN: 2_500_000, Size.FULL: 40_000_000}
_LONGEST_SIDE = 32_000


def scaled(width: int, height: int, size: Size) -> tuple[int, int]:
    """Never larger than it was."""
    if size is Size.THUMBNAIL:
        factor = min(_THUMBNAIL_SHORT_SIDE / min(width, height), _THUMBNAIL_LONG_SIDE / max(width, height))
    else:
        factor = min(math.sqrt(_AREAS[size] / (width * height)), _LONGEST_SIDE / max(width, height))
    if factor > 0.999:
        return width, height
    return max(1, round(width * factor)), max(1, round(height * factor))
