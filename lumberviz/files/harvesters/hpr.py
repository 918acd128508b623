"""StanForD 2010 harvested production reports."""

import io
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from lumberviz.files.harvesters import bark, profiles
from lumberviz.files.harvesters.profiles import Harvest, Log, Measures, Species
from lumberviz.model.errors import InputError
from lumberviz.model.units import MM_PER, parse_number

DEEPEST = 60
_UNMEASURED = {
    "MultiTreeProcessedStem": "it went through the head in a bunch with other stems",
    "MultiTreeFelledStem": "it was felled in a bunch and not fed through the head",
    "SingleTreeFelledStem": "it was felled but not fed through the head",
}


def looks_like_xml(data: bytes) -> bool:
    """Whether a file starts as XML does, in UTF-8 or UTF-16."""
    return data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")


def read_hpr(data: bytes, harvest: Harvest) -> None:
    """Add the stems of a harvested production report, in file order."""
    groups: dict[str, Species] = {}
    for element, (across, along) in _machine_records(data, harvest.file):
        key = element.findtext("SpeciesGroupKey", "").strip()
        if element.tag == "Stem":
            harvest.add(groups.get(key, Species()), partial(_measures, element, across, along))
        else:
            groups[key] = _species(element, across, along)


def _species(group: Element, across: float, along: float) -> Species:
    try:
        breast_height = parse_number(group.findtext("DBHHeight", "0")) * along
    except InputError:
        breast_height = 0.0
    function = partial(_bark, group.find("BarkFunction"), across)
    return profiles.species(group.findtext("SpeciesGroupName", ""), function, breast_height)


def _bark(function: Element | None, across: float) -> bark.Function:
    """The function of the stated category, whatever other parameters stand beside it."""
    if function is None:
        return None

    def number(path: str) -> float:
        return parse_number(function.findtext(path, ""), path.rpartition("/")[2])

    category = function.get("barkFunctionCategory") or (function[0].tag if len(function) else "")
    match "".join(filter(str.isalnum, category.lower())):
        case "" | "none":
            return None
        case "swedishzacco":
            return bark.zacco(
                number("SwedishZacco/ConstantA") * across, number("SwedishZacco/FactorB")
            )
        case "german":
            return bark.by_diameter_class(
                [
                    (
                        parse_number(row.get("lowerDiameterLimit", ""), "a class's limit") * across,
                        parse_number(row.text or "", "BarkDeduction") * across,
                    )
                    for row in function.findall("German/BarkDeduction")
                ]
            )
        case "skogforsk2004scotspine":
            return bark.skogforsk_pine(number("Skogforsk2004ScotsPine/Latitude"))
        case "skogforsk2004norwayspruce":
            return bark.skogforsk_spruce
    raise InputError(f'the type "{category[:60]}" is not one that can be evaluated')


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


def _measures(record: Element, across: float, along: float) -> Measures:
    for tag, cause in _UNMEASURED.items():
        if record.find(tag) is not None:
            raise InputError(f"{cause} ({tag}), so the harvester measured no profile of it")
    stem = next(record.iterfind("SingleTreeProcessedStem"), record)
    dbh = parse_number(stem.findtext("DBH", "").strip() or "0", "DBH") * across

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
            return Measures(points, dbh=dbh, under_bark=under_bark(profile))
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
            logs.append(Log(length, [(0, butt), (length / 2, middle), (length, top)]))
    return Measures([], logs, dbh)
