"""Photos of a log's end: upright, small, and with nothing kept but their pixels."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from lumberviz.files.disk import FilePath, read_bytes
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.photo import Photo

if TYPE_CHECKING:
    from PIL.Image import Image

KEPT_SIDE, _LEAST_SIDE, _LONGEST_SHAPE = 2000, 32, 10
_FORMATS = ("JPEG", "PNG", "WEBP", "TIFF", "BMP")
PATTERNS = "Photos (*.jpg *.jpeg *.png *.webp *.tif *.tiff *.bmp)"


def read_photo(path: FilePath, across: float) -> Photo:
    """The photo in a file. Its shorter side is taken to be `across` until it is measured."""
    from PIL import Image, ImageOps

    data = read_bytes(path)
    try:
        with _opened(data, _FORMATS) as image:
            image.draft("RGB", (KEPT_SIDE, KEPT_SIDE))
            upright = ImageOps.exif_transpose(image) or image
            if upright.mode.startswith("I"):
                upright = upright.convert("I").point(lambda level: level * (1 / 256))
            upright = upright if upright.mode == "RGB" else upright.convert("RGBA")
            upright.thumbnail((KEPT_SIDE, KEPT_SIDE))
    except InputError as error:
        raise error.at(os.fspath(path)) from None
    # A new image has none of the old one's records of place, time and camera.
    bare, stream = Image.new("RGB", upright.size, "white"), io.BytesIO()
    bare.paste(upright, mask=upright.convert("RGBA"))
    bare.save(stream, "JPEG", quality=85)
    scale = across / min(bare.size)
    return Photo(stream.getvalue(), bare.width * scale, bare.height * scale)


def check_kept(jpeg: bytes) -> None:
    """Refuse what `read_photo` would not have made."""
    with _opened(jpeg, ("JPEG",)) as image:
        if max(image.size) > KEPT_SIDE:
            raise InputError(f"the photo is above the limit of {KEPT_SIDE:,} pixels a side")
        image.load()


@contextmanager
def _opened(data: bytes, formats: tuple[str, ...]) -> Iterator["Image"]:
    """An image within the limits. Whatever goes wrong as it is decoded is the file's fault."""
    from PIL import Image

    if len(data) > limits.PHOTO_BYTES:
        raise InputError(f"the photo is above the limit of {limits.PHOTO_BYTES // 10**6} MB")
    too_many = f"the photo is above the limit of {limits.PHOTO_PIXELS // 10**6} million pixels"
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="PIL")
            image = Image.open(io.BytesIO(data), formats=formats)
            if image.width * image.height > limits.PHOTO_PIXELS:
                raise InputError(too_many)
            if min(image.size) < max(_LEAST_SIDE, max(image.size) / _LONGEST_SHAPE):
                size = f"{image.width:,} by {image.height:,} pixels"
                raise InputError(f"a photo of {size} is too small or too narrow to trace")
            yield image
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise InputError(too_many) from None
    except Image.UnidentifiedImageError:
        kinds = "JPEG, PNG, WebP, TIFF or BMP" if len(formats) > 1 else "JPEG"
        raise InputError(f"this is not a {kinds} photo; save it as a JPEG first") from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise InputError("the photo is damaged or cut short") from None
