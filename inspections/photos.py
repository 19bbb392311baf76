"""A camera's file in, upright JPEGs out. They hold pixels only, so no place or owner."""

import io
from contextlib import suppress
from math import ceil
from typing import IO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from PIL import Image, ImageCms, ImageOps, UnidentifiedImageError
from pillow_heif import register_heif_opener

MAX_MEGAPIXELS = 65
MAX_CAMERA_MEGAPIXELS = 210  # a camera's JPEG can be shrunk as it is read
FORMATS = ("JPEG", "PNG", "WEBP", "HEIF")
# The longer side in pixels, by field of `Attachment`. Each is made from the one before.
SIZES = {"content": 4096, "medium": 1280, "thumbnail": 320}

Image.MAX_IMAGE_PIXELS = MAX_CAMERA_MEGAPIXELS * 10**6  # Pillow's own is under a phone's
register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)


def renditions(file: IO[bytes]) -> dict[str, bytes]:
    picture = _read(file)
    made = {}
    for name, side in SIZES.items():
        picture.thumbnail((side, side))
        jpeg = io.BytesIO()
        picture.save(jpeg, "JPEG", quality=85)
        made[name] = jpeg.getvalue()
    return made


def _read(file: IO[bytes]) -> Image.Image:
    try:
        picture = Image.open(file, formats=FORMATS)
        can_shrink = picture.format in ("JPEG", "MPO") and "progressive" not in picture.info
        limit = MAX_CAMERA_MEGAPIXELS if can_shrink else MAX_MEGAPIXELS
        if picture.width * picture.height > limit * 10**6:
            raise _too_large(limit)
        scale = SIZES["content"] / max(picture.size)
        picture.draft(None, (ceil(picture.width * scale), ceil(picture.height * scale)))
        ImageOps.exif_transpose(picture, in_place=True)
    except Image.DecompressionBombError:
        raise _too_large(MAX_CAMERA_MEGAPIXELS) from None
    except UnidentifiedImageError:
        raise ValidationError(_("This is not a JPEG, PNG, WebP or HEIC photo.")) from None
    except (OSError, EOFError, RuntimeError, SyntaxError, ValueError):  # each decoder has its own
        raise ValidationError(_("The photo is damaged or incomplete.")) from None
    plain = _in_srgb(picture)
    plain.info.clear()
    return plain


def _too_large(megapixels: int) -> ValidationError:
    return ValidationError(_("The photo has more than %d megapixels.") % megapixels)


def _in_srgb(picture: Image.Image) -> Image.Image:
    profile = picture.info.get("icc_profile")
    if picture.mode.startswith("I"):  # converting 16 bits would clip them to white
        picture = picture.point(lambda level: level / 257)
    if picture.has_transparency_data:
        white = Image.new("RGBA", picture.size, "white")
        picture = Image.alpha_composite(white, picture.convert("RGBA"))
    picture = picture.convert("RGB")
    if profile:
        # With a profile that cannot be used, the colours are only a little off.
        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            ImageCms.profileToProfile(picture, io.BytesIO(profile), srgb, inPlace=True)
    return picture
