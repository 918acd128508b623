"""Where to pin a board that the plan leaves out."""

from dataclasses import replace

from lumberviz.model.pins import Pins
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.studies.study import Study
from lumberviz.studies.whatif import entry_price


def place_for(study: Study, plan: Plan, log: Log, index: int) -> tuple[Log, Board] | None:
    """Where in a log one board of a product costs least, and the log as it is then turned."""
    product = plan.products[index]
    length = plan.longest_in(log)
    fitting = [p for p in plan.products if p.length <= length and p is not product]
    if not plan.rules.short_boards:
        fitting = [other for other in fitting if other.length == length]
    stem = replace(plan.stem.reshaped(plan.stem.between(log.start, log.end)), culls=())
    rules = replace(plan.rules, single_log=True, roundwood=0)
    found = entry_price(study, Plan(stem, (product, *fitting), rules, ()), 0)
    if found is None:
        return None
    sawn = found[1].logs[0]
    boards = [board for board in sawn.boards if board.product == found[1].products[0]]
    first = min(boards, key=lambda b: abs(2 * b.x + b.dx) + abs(2 * b.y + b.dy))
    if len(boards) == 1:
        return sawn, first
    # Several came in at once, so one alone may well lie better somewhere else.
    places = [first]
    for dx, dy in dict.fromkeys([(first.dx, first.dy), (first.dy, first.dx)]):
        for shift in (round(stem.widest * step / 24) for step in range(10)):
            places.append(first._replace(x=shift - dx / 2, y=-dy / 2, dx=dx, dy=dy))
            places.append(first._replace(x=-dx / 2, y=shift - dy / 2, dx=dx, dy=dy))

    def worth(board: Board) -> float:
        pinned = study.solve(stem, (product, *fitting), rules, Pins().with_boards(sawn, [board]))
        return -1.0 if pinned.note else pinned.value

    return sawn, max(study.each(places), key=worth)
