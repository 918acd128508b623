"""Stems as harvesters record them: StanForD 2010 `.hpr` and classic StanForD `.stm`.

Both give diameters in millimetres and lengths in centimetres. Their bark function, after Zacco,
gives both sides together as a + b x diameter.
"""

from __future__ import annotations

import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from lumberviz.model.errors import InputError
from lumberviz.model.project import Tree
from lumberviz.model.stem import Stem
from lumberviz.model.units import MM_PER, parse_number

DEEPEST = 60
FROM_LOGS = (
    "The file has no profile for this stem, so it is drawn through its logs' measured diameters."
)
_Points = list[tuple[float, float]]
_Bark = tuple[float, float] | None


def looks_like_xml(data: bytes) -> bool:
    """Whether a file starts as XML does, in UTF-8 or UTF-16."""
    return data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")


def looks_like_stm(data: bytes) -> bool:
    """Whether a file starts with a classic StanForD record."""
    return (
        re.match(rb"(\xef\xbb\xbf)?[\s~]*\d{1,4} \d{1,2}\s[^~]{0,200}~\s*\d{1,4} \d", data)
        is not None
    )


def _tree(number: int, file: str, bark: _Bark, measure: Callable[[], tuple[_Points, str]]) -> Tree:
    try:
        points, note = measure()
        if len(points) < 2:
            raise InputError("it has neither a profile nor logs with measured diameters")
        stem = Stem(*map(list, zip(*points, strict=True)), name=str(number))  # type: ignore[misc, arg-type]
    except InputError as error:
        place = "" if error.index is None else f", point {error.index + 1}"
        return Tree(str(number), None, f"{file}, stem {number}{place}: {error.cause}")
    return Tree(str(number), stem, note, bark)


def _per_side(a: float, b: float) -> _Bark:
    return (
        (round(a / 2, 6), round(50 * b, 6)) if 0 <= a <= 200 and 0 <= b <= 0.5 and a + b else None
    )


def _through_logs(logs: Sequence[tuple[float, float, float, float]]) -> _Points:
    """A profile from each log's length and its butt, middle and top diameters, 0 if unmeasured."""
    points: dict[float, float] = {}
    start = 0.0
    for length, *diameters in logs:
        for share, diameter in zip((0, 0.5, 1), diameters, strict=True):
            if diameter > 0:
                points.setdefault(start + share * length, diameter)
        start += length
    if points:
        # Nothing says that the butt swells, so it is taken to be as thick as the first measure.
        points.setdefault(0.0, points[min(points)])
    return sorted(points.items())


def read_hpr(data: bytes, file: str) -> list[Tree]:
    """The stems of a harvested production report, in file order."""
    trees: list[Tree] = []
    barks: dict[str, _Bark] = {}
    for element, (across, along) in _machine_records(data, file):
        key = element.findtext("SpeciesGroupKey", "")
        if element.tag == "Stem":
            body = element.find("SingleTreeProcessedStem")
            measure = partial(_hpr_points, element if body is None else body, across, along)
            tree = _tree(len(trees) + 1, file, barks.get(key), measure)
            under_bark = tree.note.endswith("under bark.")
            trees.append(Tree(tree.name, tree.stem, tree.note) if under_bark else tree)
        elif (zacco := element.find("BarkFunction/SwedishZacco")) is not None:
            try:
                a, b = (parse_number(zacco.findtext(tag, "0")) for tag in ("ConstantA", "FactorB"))
            except InputError:
                continue
            barks[key] = _per_side(a, b)
    if not trees:
        raise InputError("the file holds no stems", file=file)
    return trees


def _machine_records(data: bytes, file: str) -> Iterator[tuple[Element, tuple[float, float]]]:
    """Each stem and species group, without namespaces, and the file's two units."""
    path: list[Element] = []
    units = (1.0, 10.0)
    try:
        for event, element in iterparse(io.BytesIO(data), ("start", "end"), forbid_dtd=True):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                path.append(element)
                if len(path) == 1:
                    units = _hpr_units(element, file)
                if len(path) > DEEPEST:
                    raise InputError(
                        f"the XML is nested deeper than the limit of {DEEPEST}", file=file
                    )
                continue
            path.pop()
            if len(path) == 2:
                if path[1].tag == "Machine" and element.tag in ("Stem", "SpeciesGroupDefinition"):
                    yield element, units
                path[1].clear()
    except DefusedXmlException:
        cause = "the XML declares a document type or entities, which are refused"
        raise InputError(cause, file=file) from None
    except ParseError as error:
        cause = f"the XML is damaged or cut short ({str(error).partition(':')[0]})"
        raise InputError(cause, file=file, row=error.position[0]) from None
    except (LookupError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError("the XML is in an encoding that cannot be read", file=file) from None


def _hpr_units(root: Element, file: str) -> tuple[float, float]:
    if root.tag != "HarvestedProduction":
        cause = f'this is XML of the kind "{root.tag[:60]}", not a harvested production report'
        raise InputError(cause, file=file)
    across, along = root.get("diameterUnit", "mm"), root.get("lengthUnit", "cm")
    if across not in MM_PER or along not in MM_PER:
        raise InputError(f'the units "{across}" and "{along}" are not both known', file=file)
    return MM_PER[across], MM_PER[along]


def _hpr_points(stem: Element, across: float, along: float) -> tuple[_Points, str]:
    def under_bark(profile: Element) -> bool:
        return "under" in profile.get("diameterCategory", "").lower()

    for profile in sorted(stem.findall("StemDiameters"), key=under_bark):
        readings: dict[float, dict[bool, list[float]]] = defaultdict(lambda: defaultdict(list))
        for value in profile.findall("DiameterValue"):
            height = parse_number(value.get("diameterPosition", ""), "diameterPosition") * along
            average = value.get("diameterMeasurementCategory") == "Average"
            readings[height][average].append(parse_number(value.text or "", "diameter") * across)
        # A head that measures crosswise gives two diameters at a height, and perhaps their mean.
        best = {height: values[True] or values[False] for height, values in readings.items()}
        if len(best) > 1:
            points = [
                (height, sum(values) / len(values)) for height, values in sorted(best.items())
            ]
            return points, "The profile is under bark." if under_bark(profile) else ""
    logs = []
    for log in stem.findall("Log"):
        measures = log.findall("LogMeasurement")
        measures.sort(key=lambda measure: measure.get("logMeasurementCategory") != "Machine")
        for measure in measures[:1]:
            found = {d.get("logDiameterCategory"): d.text for d in measure.findall("LogDiameter")}
            butt, middle, top = (
                parse_number(found.get(f"{where} ob") or "0", "diameter") * across
                for where in ("Butt", "Mid", "Top")
            )
            length = parse_number(measure.findtext("LogLength", ""), "LogLength") * along
            logs.append((length, butt, middle, top))
    return _through_logs(logs), FROM_LOGS


_Records = dict[tuple[int, int], str]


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
        _tree(number, file, _stm_bark(header, stem), partial(_stm_points, {**header, **stem}))
        for number, stem in enumerate(stems, 1)
    ]


def _values(records: _Records, variable: int, *types: int) -> list[float]:
    """The numbers of the first of these types that is there."""
    text = next((records[variable, kind] for kind in types if (variable, kind) in records), "")
    return [parse_number(word, f"variable {variable}:") for word in text.split()]


def _stm_bark(header: _Records, stem: _Records) -> _Bark:
    try:
        species, parameters = _values(stem, 110, 1, 2), _values(header, 113, 1)
    except InputError:
        return None
    if not species or not 1 <= species[0] <= len(parameters) // 2:
        return None
    a, b = parameters[2 * int(species[0]) - 2 :][:2]
    return _per_side(a / 100, b / 10_000)


def _stm_points(records: _Records) -> tuple[_Points, str]:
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
    return _through_logs(logs), FROM_LOGS
