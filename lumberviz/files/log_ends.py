"""A log's end as a project holds it: the pith, the outline, the marks and the photo."""

import base64
from dataclasses import asdict
from typing import Any

from lumberviz.files.photos import check_kept
from lumberviz.model.marks import BadFace, Check
from lumberviz.model.photo import Photo
from lumberviz.model.stem import Stem

END_KEYS = ("pith", "outline", "marks", "photo")


def end_data(stem: Stem) -> dict[str, Any]:
    """What a tree has under `END_KEYS`."""
    photo = stem.photo
    return {
        "pith": stem.pith,
        "outline": stem.outline,
        "marks": list(map(asdict, stem.marks)),
        "photo": photo and {**asdict(photo), "jpeg": base64.b64encode(photo.jpeg).decode()},
    }


def end_fields(data: dict[str, Any]) -> dict[str, Any]:
    """The keywords for a stem, from a tree's data."""
    fields = {key: data[key] for key in END_KEYS if key in data}
    if "marks" in data:
        fields["marks"] = [(BadFace if "towards" in m else Check)(**m) for m in data["marks"]]
    if "photo" in data:
        jpeg = base64.b64decode(data["photo"]["jpeg"], validate=True)
        check_kept(jpeg)
        fields["photo"] = Photo(**{**data["photo"], "jpeg": jpeg})
    return fields
