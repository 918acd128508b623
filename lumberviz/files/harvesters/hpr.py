"""StanForD 2010 harvested production reports."""

import io
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from lumberviz.files.harvesters import profiles
from lumberviz.files.harvesters.profiles import Bark, Points
from lumberviz.model.errors import InputError
from lumberviz.model.project import Tree
from lumberviz.model.units import MM_PER, parse_number

DEEPEST = 60


def looks_like_xml(data: bytes) -> bool:
    """Whether a file starts as XML does, in UTF-8 or UTF-16."""
    return data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")


def read_hpr(data: bytes, file: str) -> list[Tree]:
    """The stems of a harvested production report, in file order."""
    trees: list[Tree] = []
    barks: dict[str, Bark] = {}
    for element, (across, along) in _machine_records(data, file):
        key = element.findtext("SpeciesGroupKey", "")
        if element.tag == "Stem":
            body = element.find("SingleTreeProcessedStem")
            measure = partial(_hpr_points, element if body is None else body, across, along)
            tree = profiles.measured_tree(len(trees) + 1, file, barks.get(key), measure)
            under_bark = tree.note.endswith("under bark.")
            trees.append(Tree(tree.name, tree.stem, tree.note) if under_bark else tree)
        elif (zacco := element.find("BarkFunction/SwedishZacco")) is not None:
            try:
                a, b = (parse_number(zacco.findtext(tag, "0")) for tag in ("ConstantA", "FactorB"))
            except InputError:
                continue
            barks[key] = profiles.per_side(a, b)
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


def _hpr_points(stem: Element, across: float, along: float) -> tuple[Points, str]:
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
    return profiles.through_logs(logs), profiles.FROM_LOGS
