"""Which code page a text is in, when it is not Unicode.

charset-normalizer says which are possible. A short table has too few letters for its statistics,
so its candidates are ranked by the headers and the words that each would give.
"""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

# Between equally good readings, the earlier wins.
NAMES = {
    "cp1252": "Windows Western (1252)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS Western (850)",
    "cp437": "DOS US (437)",
    "cp1250": "Windows Central European (1250)",
    "cp932": "Shift-JIS",
    "cp1251": "Windows Cyrillic (1251)",
    "cp1257": "Windows Baltic (1257)",
    "cp1254": "Windows Turkish (1254)",
    "cp852": "DOS Central European (852)",
    "cp866": "DOS Cyrillic (866)",
    "cp1253": "Windows Greek (1253)",
}
# The accented letters of one language each. A word keeps to one of them.
_ALPHABETS = (
    "äöüßé àâçéèêëîïôùûüœ åäöé æøåé áéíóúñüºª áàâãçéêíóôõúºª àèéìòù áðéíóúýþæö äöõüšž "
    "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíľĺňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ āčēģīķļņšūž ąčęėįšųūž "
    "çğıi̇öşü"
)
_SIGNS = "€£¥¢°²³¼½¾×÷±µ§·•®™©«»„“”‘’´–—…\xa0≤≥"
_WITHIN_WORDS = "’´–—×·\xa0"
_NEVER_BEFORE_A_WORD = "£¥¢²³¼½¾±§®™”…÷"
_JAPANESE = re.compile(r"[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff9f\uffe5]+")
_WORD = re.compile(r"[^\W\d_²³¼½¾¹µ]+")
_RARE = re.compile("[áîõìòùûýþð]")
# What Windows makes of a Mac's ö between consonants, and of its ñ near a word's end.
_FROM_A_MAC = re.compile(r"(?i:[bfghlrmw])š[hlrsßgd]|[aeiou]–[aeo]s?\b")
_LINES_SEEN, _LINE_LENGTH = 200, 400


def guess(data: bytes, is_header: Callable[[str], bool]) -> str | None:
    """The likeliest of `NAMES` that can decode `data`."""
    from charset_normalizer import from_bytes

    lines = list(islice((line for line in data.splitlines() if not line.isascii()), _LINES_SEEN))
    # A long line is cut at a separator, which is never half of a Japanese character.
    sample = b"\n".join(
        re.split(rb"[\t ,;][^\t ,;]*$", line[:_LINE_LENGTH])[0] if line[_LINE_LENGTH:] else line
        for line in lines
    )
    found = from_bytes(sample, cp_isolation=list(NAMES), threshold=10, preemptive_behaviour=False)
    chaos = {name: match.chaos for match in found for name in match.could_be_from_charset}
    old_mac = b"\r" in data and b"\n" not in data

    def rank(name: str) -> tuple[float, bool, bool, int, float]:
        text = sample.decode(name, "replace")
        cells = dict.fromkeys(cell.strip('" ') for cell in re.split(r"[\t;,|\n]|  ", text))
        odd = [cell for cell in cells if not cell.isascii()]
        known = sum(is_header(cell) and not _faults(cell) for cell in odd[:30])
        faults = sum(map(_faults, odd)) + 0.4 * (name not in list(NAMES)[:7])
        rare = len(_RARE.findall(text.lower()))
        mac = old_mac and name == "mac_roman"
        return faults - known, not mac, name != "cp1252", rare, round(chaos.get(name, 1), 1)

    for name in sorted(NAMES, key=rank):
        with suppress(UnicodeError):
            data.decode(name)
            return name
    return None


def _faults(cell: str) -> float:
    """How much of a cell nobody would have typed."""
    faults = 0.5 * len(_FROM_A_MAC.findall(cell))
    for run in _JAPANESE.finditer(cell):
        # Other code pages turn into rare kanji, half-width kana, or a kanji within a Latin word.
        codes = [char.encode("cp932", "replace") for char in run[0]]
        faults += sum(0.3 if len(code) == 1 else code[0] > 0x98 for code in codes)
        faults += cell[: run.start()][-1:].isalpha() or bool(
            re.match("[a-z]{3}", cell[run.end() :])
        )
    cell = _JAPANESE.sub(" ", cell)
    faults += sum(_word_faults(word) for word in _WORD.findall(cell) if not word.isascii())
    for before, char, after in zip(f" {cell}", cell, f"{cell[1:]} ", strict=False):
        if char.isascii() or _WORD.match(char):
            continue
        if char not in _SIGNS:
            faults += 2
        elif after.isalpha() and char not in _WITHIN_WORDS:
            faults += 2 * (before.isalpha() or char in _NEVER_BEFORE_A_WORD)
        elif before.isalpha() and char in "„‘«":
            faults += 1
    return faults


def _word_faults(word: str) -> float:
    scripts = {unicodedata.name(char, "?").split()[0] for char in word if char not in "ºª"}
    accented = [char for char in word.lower() if not char.isascii()]
    cased = word.replace("ß", "").replace("º", "")
    faults = 0.0
    if cased[1:] not in (cased[1:].lower(), cased[1:].upper()) or (
        cased[:1].islower() and not cased.islower()
    ):
        faults += 1
    if len(scripts) > 1:
        return faults + 2 + len(accented) / 2
    if scripts != {"LATIN"}:
        return faults + (len(word) < 3) * bool(scripts)
    faults += not any({*accented} <= {*letters} for letters in _ALPHABETS.split())
    if len(accented) == len(word):
        faults += len(word) if word[1:] else 0.5 * (word not in "Øøàé")
    return faults
