"""Classic StanForD stem files, with diameters in millimetres and lengths in centimetres."""

import re
from functools import partial
from itertools import accumulate

from lumberviz.files.harvesters import profiles
from lumberviz.files.harvesters.profiles import Bark, Points
from lumberviz.model.errors import InputError
from lumberviz.model.project import Tree
from lumberviz.model.units import parse_number

_Records = dict[tuple[int, int], str]


def looks_like_stm(data: bytes) -> bool:
    """Whether a file starts with a classic StanForD record."""
    return (
        re.match(rb"(\xef\xbb\xbf)?[\s~]*\d{1,4} \d{1,2}\s[^~]{0,200}~\s*\d{1,4} \d", data)
        is not None
    )


def read_stm(data: bytes, file: str) -> list[Tree]:
    """The stems of a classic stem file, in file order."""
    # Only numbers are read, so it does not matter that files misname their encoding.
    *texts, last = data.removeprefix(b"\xef\xbb\xbf").decode("latin-1").split("~")
    if last.strip("\0\x1a \r\n"):
        raise InputError("the file is cut short: its last record does not end in ~", file=file)
    header: _Records = {}
    stems: list[_Records] = []
    for text in texts:
        if record := re.match(r"\s*(\d{1,4}) +(\d{1,6})(?:\s|$)", text, re.ASCII):
            if record[1] == "110":
                stems.append({})
            if record[1] in ("110", "113", "269", "271", "273", "291", "293"):
                target = stems[-1] if stems else header
                target[int(record[1]), int(record[2])] = text[record.end() :]
    if not stems:
        raise InputError("the file holds no stems: there is no variable 110", file=file)
    return [
        profiles.measured_tree(
            number, file, _stm_bark(header, stem), partial(_stm_points, {**header, **stem})
        )
        for number, stem in enumerate(stems, 1)
    ]


def _values(records: _Records, variable: int, *types: int) -> list[float]:
    """The numbers of the first of these types that is there."""
    text = next((records[variable, kind] for kind in types if (variable, kind) in records), "")
    return [parse_number(word, f"variable {variable}:") for word in text.split()]


def _stm_bark(header: _Records, stem: _Records) -> Bark:
    try:
        species, parameters = _values(stem, 110, 1, 2), _values(header, 113, 1)
    except InputError:
        return None
    if not species or not 1 <= species[0] <= len(parameters) // 2:
        return None
    a, b = parameters[2 * int(species[0]) - 2 :][:2]
    return profiles.per_side(a / 100, b / 10_000)


def _stm_points(records: _Records) -> tuple[Points, str]:
    diameters = _values(records, 273, 1) or list(
        accumulate(_values(records, 273, 3), lambda diameter, fall: diameter - fall)
    )
    diameters = diameters or _values(records, 273, 2)
    diameters = diameters or list(accumulate(_values(records, 273, 4), lambda d, fall: d - fall))
    if len(diameters) > 1:
        step = (_values(records, 269, 2, 1) or [10.0])[0]
        start = (_values(records, 271, 2, 1) or [0.0])[0]
        return [(10 * (start + step * index), d) for index, d in enumerate(diameters)], ""
    lengths, tops = _values(records, 293, 5, 1), _values(records, 291, 5, 1)
    logs = [(10 * length, 0.0, 0.0, top) for length, top in zip(lengths, tops, strict=False)]
    return profiles.through_logs(logs), profiles.FROM_LOGS
