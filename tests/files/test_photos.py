import io
import json
from dataclasses import replace

import pytest
from PIL import Image

from lumberviz.files.photos import read_photo
from lumberviz.files.projects import parse_project, project_text
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.marks import BadFace, Check
from lumberviz.model.project import Project
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree


def saved(path, size=(300, 200), mode="RGB", colour="blue", **options):
    image = Image.new(mode, size, colour)
    if mode == "RGB":
        image.paste("red", (0, 0, size[0] // 2, size[1]))
    image.save(path, **options)
    return path


def test_a_phones_photo_is_stood_upright_made_small_and_stripped_of_its_place(tmp_path):
    exif = Image.Exif()
    exif[0x0112], exif[0x010F], exif[0x8825] = 6, "Phonemaker", {1: "N", 2: (60.0, 10.0, 5.0)}
    photo = read_photo(saved(tmp_path / "a.jpg", (3000, 1500), exif=exif, comment="yard"), 400)
    kept = Image.open(io.BytesIO(photo.jpeg))
    assert (kept.size, photo.width, photo.height) == ((1000, 2000), 400, 800)
    assert kept.getpixel((500, 100)) == pytest.approx((255, 0, 0), abs=4)
    assert not kept.getexif()
    assert b"Phonemaker" not in photo.jpeg
    assert b"yard" not in photo.jpeg


@pytest.mark.parametrize(
    ("mode", "colour", "grey"), [("I;16", 32768, 128), ("RGBA", (0, 0, 0, 0), 255), ("L", 60, 60)]
)
def test_deep_and_see_through_pictures_keep_their_tone(tmp_path, mode, colour, grey):
    photo = read_photo(saved(tmp_path / "a.png", mode=mode, colour=colour), 400)
    assert Image.open(io.BytesIO(photo.jpeg)).getpixel((9, 9)) == pytest.approx([grey] * 3, abs=2)


def test_a_photo_that_cannot_be_used_is_refused_by_name(tmp_path, monkeypatch):
    whole = saved(tmp_path / "a.png").read_bytes()
    (tmp_path / "cut.png").write_bytes(whole[: len(whole) // 2])
    (tmp_path / "text.jpg").write_text("x,y")
    saved(tmp_path / "tiny.png", (8, 8))
    for name, cause in [
        ("cut.png", "cut short"),
        ("text.jpg", "not a JPEG"),
        ("tiny.png", "small"),
    ]:
        with pytest.raises(InputError, match=f"{name}.*{cause}"):
            read_photo(tmp_path / name, 400)
    for limit, unit in [("PHOTO_PIXELS", "million pixels"), ("PHOTO_BYTES", "MB")]:
        monkeypatch.setattr(limits, limit, 100)
        with pytest.raises(InputError, match=f"above the limit of 0 {unit}"):
            read_photo(tmp_path / "a.png", 400)


def test_a_project_keeps_a_logs_end_whole_and_refuses_a_damaged_photo(tmp_path):
    photo = replace(read_photo(saved(tmp_path / "a.png"), 400), measured=True)
    stem = Stem(
        (0, 3000), (0, 0), name="A", outline=[(-99, -90), (120, -80), (7.3, 130)], pith=(4, 5),
        marks=[Check((0, 0), (9, 9)), BadFace(-30, 40)], photo=photo,
    )  # fmt: skip
    project = Project((Tree("A", stem),), ())
    text = project_text(project)
    assert parse_project(text.encode(), "a.lumber") == project
    data = json.loads(text)
    data["trees"][0]["photo"]["jpeg"] = data["trees"][0]["photo"]["jpeg"][:900]
    with pytest.raises(InputError, match="tree 1: the photo is damaged"):
        parse_project(json.dumps(data).encode(), "a.lumber")
