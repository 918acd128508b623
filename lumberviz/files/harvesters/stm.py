"""Classic StanForD stem and control files, with diameters in mm and lengths in cm."""

import re
from contextlib import suppress
from functools import partial
from itertools import accumulate, pairwise
from statistics import fmean

from lumberviz.files.harvesters import bark, profiles
from lumberviz.files.harvesters.profiles import Harvest, Log, Measures, Points, Species
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark
from lumberviz.model.units import parse_number

_Records = dict[tuple[int, int], str]
_READ = {1, 110, 112, 113, 120, 269, 271, 273, 281, 291, 293, 372, 373, 374, 500}
# The types of a log's variables say who measured it.
_MACHINE, _OPERATOR = 5, 3
MOST_SPECIES = 100


def looks_like_stm(data: bytes) -> bool:
    """Whether a file starts with a classic StanForD record."""
    return (
        re.match(rb"(\xef\xbb\xbf)?[\s~]*\d{1,4} \d{1,2}\s[^~]{0,200}~\s*\d{1,4} \d", data)
        is not None
    )


def read_stm(data: bytes, harvest: Harvest) -> None:
    """Add the stems of a classic stem or control file, in file order."""
    header, *stems = _records(data, harvest.file)
    kind = _name(header, 1, 2).upper()[:20]
    if kind == "PRI":
        cause = (
            "a .pri file reports the logs that were cut, and holds no stem profiles; "
            "ask for the harvester's .stm or .hpr file"
        )
        raise InputError(cause, file=harvest.file)
    if not stems:
        known = f"StanForD {kind} " if kind.isalpha() else ""
        cause = f"this {known}file holds no stems: there is no variable 110"
        raise InputError(cause, file=harvest.file)
    species: dict[int, Species] = {}
    # The header may hold these for every stem.
    shared = {key: text[:100] for key, text in header.items() if key[0] in (269, 271)}
    ratios: list[float] = []
    for stem in stems:
        code = (_name(stem, 110, 1) or _name(stem, 110, 2))[:9]
        index = int(code) - 1 if code.isdecimal() and int(code) <= MOST_SPECIES else -1
        if index not in species:
            species[index] = _species(header, index) if index >= 0 else Species()
        named = species[index]._replace(name=_name(stem, 120, 2) or species[index].name)
        harvest.add(named, partial(_measures, shared | stem, harvest))
        with suppress(InputError):
            ratios += _calliper_ratios(stem)
    if ratios:
        off = fmean(ratios) - 1
        text = f"they differ from the machine's by {off:+.1%} on average"
        remark("unused", f"the operator's calliper diameters are not used; {text}", harvest.file)


def _records(data: bytes, file: str) -> list[_Records]:
    """The header's records, and then each stem's."""
    *texts, last = _decoded(data).split("~")
    if last.strip("\0\x1a \r\n"):
        raise InputError("the file is cut short: its last record does not end in ~", file=file)
    parts: list[_Records] = [{}]
    for text in texts:
        if record := re.match(r"\s*(\d{1,4}) +(\d{1,6})(?=\s|$)", text, re.ASCII):
            if record[1] == "110":
                parts.append({})
            if int(record[1]) in _READ:
                parts[-1][int(record[1]), int(record[2])] = text[record.end() :]
    return parts


def _decoded(data: bytes) -> str:
    """Files that say they are ISO 8859 are often UTF-8, so that is tried first."""
    data = data.removeprefix(b"\xef\xbb\xbf")
    with suppress(UnicodeDecodeError):
        return data.decode()
    if part := re.search(rb"~\s*1 3\s+ISO.?8859-(\d\d?)", data[:1000], re.I):
        with suppress(LookupError, UnicodeDecodeError):
            return data.decode(f"iso8859-{int(part[1])}")
    return data.decode("latin-1")


def _values(records: _Records, variable: int, *types: int) -> list[float]:
    """The numbers of the first of these types that is there."""
    text = next((records[variable, kind] for kind in types if (variable, kind) in records), "")
    return [parse_number(word, f"variable {variable}:") for word in text.split()]


def _name(records: _Records, variable: int, kind: int) -> str:
    return records.get((variable, kind), "").strip()


def _species(header: _Records, index: int) -> Species:
    def own(variable: int, kind: int, start: int = index, count: int = 1) -> list[float]:
        words = header.get((variable, kind), "").split(maxsplit=start + count)
        return [parse_number(word, f"variable {variable}:") for word in words[start:][:count]]

    def classes() -> bark.Function:
        counts = own(112, 2, 0, index + 1)
        if len(counts) <= index or not all(0 <= count <= 100 for count in counts):
            raise InputError("variable 112 does not say how many diameter classes it has")
        least, deductions = (own(113, t, int(sum(counts[:-1])), int(counts[-1])) for t in (2, 3))
        if not len(least) == len(deductions) == counts[-1]:
            raise InputError("variable 113 lacks some of its diameter classes")
        return bark.by_diameter_class(
            [(d, less / 100) for d, less in zip(least, deductions, strict=True)]
        )

    def function() -> bark.Function:
        line = own(113, 1, 2 * index, 2)
        # Without a type, it is the function whose parameters are given.
        kind = (own(113, 7) or [2 if not any(line) and any(own(112, 2)) else 1])[0]
        if kind == 0:
            return None
        if kind == 1:
            return bark.zacco(line[0] / 100, line[1] / 10_000) if line[1:] else None
        if kind == 2:
            return classes()
        if kind == 3:
            return bark.skogforsk_pine((own(113, 4) or own(113, 4, 0) or [0])[0] / 100_000)
        if kind == 4:
            return bark.skogforsk_spruce
        raise InputError(f"type {kind:g} is not one that can be evaluated")

    # Each name follows a line break, and may be empty.
    names = re.split(r"\r*\n|\r", header.get((120, 1), "")[:100_000])
    names = names if names[0].strip() else names[1:]
    breast_height = 0.0
    with suppress(InputError):
        breast_height = 10 * sum(own(500, 1))
    return profiles.species("".join(names[index : index + 1]), function, breast_height)


def _measures(records: _Records, harvest: Harvest) -> Measures:
    dbh = (_values(records, 281, 1, 2) or [0.0])[0]
    if profile := _profile(records):
        if any(variable == 373 for variable, _ in records):
            harvest.say("unused", "the control diameters are not used, as there is a profile")
        return Measures(profile, dbh=dbh)
    who = _MACHINE
    if not _measured(records, _MACHINE) and _measured(records, _OPERATOR):
        who = _OPERATOR
    logs = _logs(records, who)
    if any(log.points[1:] for log in logs):
        whose = "machine" if who == _MACHINE else "operator"
        harvest.say("understood", f"the control diameters are those that the {whose} measured")
    if _from_the_top(logs):
        harvest.say("understood", "the logs are listed from the top of the tree down")
        logs.reverse()
    return Measures([], logs, dbh)


def _profile(records: _Records) -> Points:
    for whole, falls in ((1, 3), (2, 4)):
        diameters = _values(records, 273, whole) or list(
            accumulate(_values(records, 273, falls), lambda diameter, fall: diameter - fall)
        )
        if len(diameters) > 1:
            step = (_values(records, 269, 2, 1) or [10.0])[0]
            start = (_values(records, 271, 2, 1) or [0.0])[0]
            return [(10 * (start + step * index), d) for index, d in enumerate(diameters)]
    return []


def _measured(records: _Records, who: int) -> bool:
    return any(_values(records, 373, who) + _values(records, 291, who))


def _logs(records: _Records, who: int) -> list[Log]:
    """Each log in file order, with its top diameter and then its control diameters."""
    lengths = _values(records, 293, who, _MACHINE, 1)
    tops = _values(records, 291, who, 1)[: len(lengths)]
    tops += [0.0] * (len(lengths) - len(tops))
    logs = [Log(10 * cm, [(10 * cm, top)]) for cm, top in zip(lengths, tops, strict=True)]
    diameters = _values(records, 373, who)
    if not any(diameters):
        return logs
    counts, places = (_values(records, v, who, _MACHINE, _OPERATOR) for v in (372, 374))
    if (
        len(counts) != len(logs)
        or not all(count >= 0 and count.is_integer() for count in counts)
        or not sum(counts) == len(diameters) == len(places)
    ):
        raise InputError(
            f"its {len(logs)} logs, {len(diameters)} control diameters and {len(places)} places "
            "do not agree with the counts in variable 372"
        )
    controls = zip(places, diameters, strict=True)
    for log, count in zip(logs, counts, strict=True):
        for place, diameter in (next(controls) for _ in range(int(count))):
            if diameter > 0 and not 0 <= 10 * place <= log.length:
                whole = f"its log of {log.length / 10:g} cm"
                raise InputError(f"a control diameter at {place:g} cm lies outside {whole}")
            log.points.append((10 * place, diameter))
    return logs


def _from_the_top(logs: list[Log]) -> bool:
    """No variable gives the order of the logs, but a tree thins towards its top."""
    sizes = [min(found) for log in logs if (found := [d for _, d in log.points if d > 0])]
    rises = sum((b > a) - (b < a) for a, b in pairwise(sizes))
    return rises > 0 and sizes[0] < sizes[-1]


def _calliper_ratios(records: _Records) -> list[float]:
    operator, machine = _values(records, 373, _OPERATOR), _values(records, 373, _MACHINE)
    pairs = zip(operator, machine, strict=True) if len(operator) == len(machine) else ()
    return [a / b for a, b in pairs if 1 <= a <= limits.DIAMETER and 1 <= b <= limits.DIAMETER]
