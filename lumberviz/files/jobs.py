"""A project's job as JSON. Its products and logs are listed once, and named by place."""

import re
from collections.abc import Sequence
from typing import Any, TypeVar

from lumberviz.files.project_parts import built, known, read_part, read_parts, typed, unusual
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.log import Board, Flitch, Log
from lumberviz.model.orders.in_hand import SEAL_DIGITS, SHEET_NUMBERS, PlanInHand, Sheet
from lumberviz.model.orders.order import Given, Job, Tick, whole
from lumberviz.model.orders.order_plan import Issued, Settings
from lumberviz.model.products import Product

_Item = TypeVar("_Item")
_LOG_KEYS = ("start", "end", "flitches", "cost", "axis_start", "axis_end", "rotation")
_MOST_SHEETS = 100_000


def job_data(job: Job, in_hand: PlanInHand | None) -> dict[str, Any]:
    """A job and its plan as plain data. One that is as new has none."""
    products: dict[Product, int] = {}
    logs: dict[Log, int] = {}

    def place(product: Product) -> int:
        return products.setdefault(product, len(products))

    def flitch_data(flitch: Flitch) -> dict[str, Any]:
        boards = [{**b._asdict(), "product": place(b.product)} for b in flitch.boards]
        return {**flitch._asdict(), "boards": boards}

    ticks = [
        {
            "tree": tick.tree,
            "logs": [logs.setdefault(log, len(logs)) for log in tick.logs],
            "gave": [[place(product), pieces] for product, pieces in tick.gave],
        }
        for tick in job.ticks
    ]
    data = unusual(job) | ({"ticks": ticks} if ticks else {})
    if in_hand:
        sheets = [
            {**sheet._asdict(), "logs": [logs.setdefault(log, len(logs)) for log in sheet.logs]}
            for sheet in in_hand.sheets
        ]
        data["plan"] = {"sheets": sheets, "patterns": in_hand.patterns, "issued": in_hand.issued}
    sawn = [{**unusual(log), "flitches": list(map(flitch_data, log.flitches))} for log in logs]
    lists = {"products": list(map(unusual, products)), "logs": sawn}
    return data | (lists if ticks or in_hand else {})


def job_from(data: dict[str, Any]) -> tuple[Job, PlanInHand | None]:
    """The job and the plan that `job_data` was given."""
    known(data, ("goal", "patterns", "ticks", "plan", "products", "logs"))
    products = read_parts("product", built(Product), data.get("products", []))
    logs = read_parts("log", lambda log: _log(log, products), data.get("logs", []))
    ticks = read_parts("tick", lambda tick: _tick(tick, products, logs), data.get("ticks", []))
    plan = read_part("plan", lambda own: _plan(own, logs), data["plan"]) if "plan" in data else None
    return Job(typed(data, "goal", "value"), data.get("patterns"), ticks), plan


def _plan(data: dict[str, Any], logs: Sequence[Log]) -> PlanInHand:
    for key, items in known(data, ("sheets", "patterns", "issued")).items():
        if isinstance(items, list) and len(items) > _MOST_SHEETS:
            raise InputError(f"{len(items):,} {key} are above the limit of {_MOST_SHEETS:,}")
    sheets = read_parts("sheet", lambda sheet: _sheet(sheet, logs), data.get("sheets"))
    patterns = read_parts("pattern", _settings, data.get("patterns"))
    if len(set(patterns)) < len(patterns):
        raise InputError("a pattern has two numbers")
    issued = read_parts("issued sheet", _issued, data.get("issued", []))
    return PlanInHand(sheets, patterns, saved=True, issued=issued)


def _issued(data: list[Any]) -> Issued:
    match data:
        case [str(tree), int(number)] if number in SHEET_NUMBERS:
            return Issued(tree, number)
    raise InputError("it must be the name of a tree and a number of four digits")


def _sheet(data: dict[str, Any], logs: Sequence[Log]) -> Sheet:
    if missing := set(Sheet._fields) - known(data, Sheet._fields).keys():
        raise InputError(f"{min(missing)} is missing")
    if not re.fullmatch(f"[0-9a-f]{{{SEAL_DIGITS}}}", seal := typed(data, "seal", "")):
        raise InputError(f"seal must be {SEAL_DIGITS} hexadecimal digits")
    if not isinstance(data["logs"], list):
        raise InputError("logs must be a list")
    own = tuple(_listed(logs, place, "log") for place in data["logs"][: len(logs) + 1])
    if len(set(own)) < len(own):
        raise InputError("a log is listed twice")
    left, sawn = whole(data["left"], "left", 1), whole(data["sawn"], "sawn", 0)
    return Sheet(typed(data, "tree", ""), left, sawn, own, seal)


def _settings(data: list[Any]) -> Settings:
    def size(value: object) -> float:
        return _within(value, "thickness", limits.DIAMETER, 0.0)

    if not (isinstance(data, list) and data):
        raise InputError("it has no flitches")
    return tuple((size(across), tuple(map(size, layers))) for across, layers in data)


def _listed(items: Sequence[_Item], place: object, noun: str) -> _Item:
    if type(place) is not int or not 0 <= place < len(items):
        raise InputError(f"the job lists no {noun} at the place {str(place)[:20]}")
    return items[place]


def _tick(data: dict[str, Any], products: Sequence[Product], logs: Sequence[Log]) -> Tick:
    known(data, ("tree", "logs", "gave"))
    if "tree" not in data:
        raise InputError("tree is missing")
    if not (isinstance(data["logs"], list) and isinstance(data["gave"], list)):
        raise InputError("logs and gave must be lists")
    gave = tuple(Given(_listed(products, place, "product"), n) for place, n in data["gave"])
    if len({given.product for given in gave}) < len(gave):
        raise InputError("a product is counted twice")
    own = tuple(_listed(logs, place, "log") for place in data["logs"])
    return Tick(typed(data, "tree", ""), own, gave)


def _within(value: object, field: str, most: float, least: float | None = None) -> float:
    """A length that is within its limits, to the last digit as it was saved."""
    limits.length(value, field, most, -most if least is None else least)
    return limits.number(value, field)


def _span(data: dict[str, Any]) -> tuple[float, float]:
    start, end = (_within(data[key], key, 2 * limits.LENGTH) for key in ("start", "end"))
    if end <= start:
        raise InputError("it must end above its start")
    return start, end


def _log(data: dict[str, Any], products: Sequence[Product]) -> Log:
    known(data, _LOG_KEYS)
    (x0, y0), (x1, y1) = (
        [_within(part, "axis", 2 * limits.OFFSET) for part in data.get(key, (0, 0))]
        for key in ("axis_start", "axis_end")
    )
    log = Log(
        *_span(data),
        read_parts("flitch", lambda flitch: _flitch(flitch, products), data.get("flitches")),
        limits.price(data.get("cost", 0), "cost"),
        (x0, y0),
        (x1, y1),
        limits.number(data.get("rotation", 0), "rotation"),
    )
    if not log.boards:
        raise InputError("it has no boards")
    if any(b.start < log.start - 1e-3 or b.end > log.end + 1e-3 for b in log.boards):
        raise InputError("a board reaches beyond its ends")
    return log


def _size(data: dict[str, Any], key: str) -> float:
    return _within(data[key], key, limits.DIAMETER, limits.SMALLEST_SIZE)


def _flitch(data: dict[str, Any], products: Sequence[Product]) -> Flitch:
    shoulder = known(data, Flitch._fields).get("shoulder")
    return Flitch(
        _within(data["x"], "x", limits.OFFSET),
        _size(data, "dx"),
        read_parts("board", lambda board: _board(board, products), data.get("boards")),
        typed(data, "cant", False),
        None if shoulder is None else _within(shoulder, "shoulder", limits.OFFSET),
    )


def _board(data: dict[str, Any], products: Sequence[Product]) -> Board:
    known(data, Board._fields)
    x, y = (_within(data[key], key, limits.OFFSET) for key in "xy")
    product, value = _listed(products, data["product"], "product"), data["value"]
    size = _size(data, "dx"), _size(data, "dy")
    return Board(product, limits.price(value, "value"), *_span(data), x, y, *size)
