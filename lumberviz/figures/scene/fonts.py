"""Fonts, and the width and outline of text. Users' text is never read as mathematics."""

import re
import warnings
from bisect import bisect
from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

FAMILY = "DejaVu Sans"
# As shares of the size: the height of a capital, and of a line.
CAP, LINE = 0.73, 1.25
_WIDE_RANGING = ("CJK", "YaHei", "PingFang", "Hiragino", "Gothic", "Unicode", "Noto Sans")
# A line may break at any space but one between a number and its Ø, fraction or unit.
_BREAK = re.compile(r"(?<!Ø) (?!(?<=\d )(?:\d+/\d|(?:mm|m|in|ft)\b))")
_JOINING = re.compile("[^\x00-\u02ff\u2000-\u27ff]")
_SHAPER = TextToPath()


def families(text: str) -> tuple[str, ...]:
    """The fonts that between them have all the characters of `text`."""
    return (FAMILY,) if text.isascii() else tuple(dict.fromkeys([FAMILY, *map(_family, text)]))


@lru_cache(maxsize=4096)
def _family(char: str) -> str:
    def likely(name: str) -> int:
        return next((i for i, word in enumerate(_WIDE_RANGING) if word in name), len(_WIDE_RANGING))

    if get_font(findfont(FAMILY)).get_char_index(ord(char)):
        return FAMILY
    upright = (entry for entry in fontManager.ttflist if entry.style == "normal")
    for entry in sorted(upright, key=lambda entry: (likely(entry.name), entry.name)):
        try:
            if "Last Resort" not in entry.name and get_font(entry.fname).get_char_index(ord(char)):
                return str(entry.name)
        except (OSError, RuntimeError):
            continue
    return FAMILY


@lru_cache(maxsize=2048)
def _shaped(text: str, bold: bool) -> tuple[np.ndarray, np.ndarray, float]:
    """The vertices, codes and width of text at size 1."""
    weight = "bold" if bold else "normal"
    font = FontProperties(family=list(families(text)), weight=weight, size=100)
    with warnings.catch_warnings():
        # A character that no font has is drawn as a box, which says enough.
        warnings.simplefilter("ignore")
        vertices, codes = _SHAPER.get_text_path(font, text, ismath=False)
        if len(text) == 1 and families(text) == (FAMILY,):
            face = get_font(findfont(font))
            face.set_size(100, 72)
            width = face.load_char(ord(text)).linearHoriAdvance / 65536
        else:
            width = _SHAPER.get_text_width_height_descent(text, font, ismath=False)[0]
    return np.reshape(vertices, (-1, 2)) / 100, np.array(codes, dtype=Path.code_type), width / 100


def _parts(text: str) -> list[str]:
    """Scripts whose letters do not join are put together from single letters, which is quick."""
    return [text] if _JOINING.search(text) else list(text)


def letters_of(text: str, bold: bool) -> Iterator[tuple[str, float]]:
    """What text is put together from, and where each part starts at size 1."""
    x = 0.0
    for part in _parts(text):
        yield part, x
        x += _shaped(part, bold)[2]


@lru_cache(maxsize=8192)
def width_of(text: str, bold: bool = False) -> float:
    """The width of text at size 1."""
    return sum([_shaped(part, bold)[2] for part in _parts(text)])


@lru_cache(maxsize=1024)
def outline_of(text: str, bold: bool) -> Path:
    """Text at size 1, starting at the origin on its baseline."""
    vertices, codes = [], []
    for part, x in letters_of(text, bold):
        own_vertices, own_codes, _ = _shaped(part, bold)
        vertices.append(own_vertices + (x, 0))  # noqa: RUF005
        codes.append(own_codes)
    return Path(np.concatenate(vertices), np.concatenate(codes))


def one_line(text: str) -> str:
    """`text` with a space for each character that cannot be drawn, such as a line break."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def shortened(text: str, room: float, bold: bool = False) -> str:
    """As much of `text` as is no wider than `room` at size 1."""
    text = one_line(text[:400])
    if width_of(text, bold) <= room + 1e-6:
        return text
    while text and width_of(text + "…", bold) > room:
        text = text[: -max(len(text) // 20, 1)]
    return text + "…" if text else ""


def wrapped(text: str, room: float, bold: bool = False, whole: bool = False) -> list[str]:
    """`text` as lines no wider than `room` at size 1.

    A word that is too long for a line is cut short, or runs on if the text is wanted `whole`.
    """
    lines: list[str] = []
    for word in _BREAK.split(one_line(text)):
        if lines and width_of(f"{lines[-1]} {word}", bold) <= room + 1e-6:
            lines[-1] += f" {word}"
        else:
            lines += _broken(word, room, bold) if whole else [shortened(word, room, bold)]
    return lines


def _broken(word: str, room: float, bold: bool) -> Iterator[str]:
    while len(word) > 1 and width_of(word, bold) > room + 1e-6:
        count = max(bisect(range(1, len(word)), room, key=partial(_start, word, bold)), 1)
        yield word[:count]
        word = word[count:]
    yield word


def _start(word: str, bold: bool, count: int) -> float:
    return width_of(word[:count], bold)
