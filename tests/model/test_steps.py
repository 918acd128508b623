"""A sawyer who knows only the numbers on the cut sheet has to get the plan's boards."""

import math
from dataclasses import replace

import numpy as np
import pytest

from lumberviz import Product, solve
from lumberviz.model.plan import Flitch
from lumberviz.model.steps import steps_of
from lumberviz.model.units import Units, parse_length
from lumberviz.reports.instructions import instructions
from tests.cases import cylinder, example, random_case

# A piece of wood is how far it reaches towards each face: infinite while that side is round.
ROUND = dict.fromkeys((1, 2, 3, 4), math.inf)
OPPOSITE = {1: 3, 2: 4, 3: 1, 4: 2}


def reach(stem, log, face, wood):
    """How far the bark of some wood lies from the saw line towards a face, from the butt to the top."""
    heights = np.array([log.start, *(h for h in stem.heights if log.start < h < log.end), log.end])
    zeros = [0] * len(stem.heights)
    columns = stem.diameters, stem.diameters2 or stem.diameters, stem.xs or zeros, stem.ys or zeros
    a, b, x, y = (np.interp(heights, stem.heights, column) for column in columns)
    x -= np.interp(heights, [log.start, log.end], [log.axis_start[0], log.axis_end[0]])
    y -= np.interp(heights, [log.start, log.end], [log.axis_start[1], log.axis_end[1]])
    angle = math.radians(log.rotation + 90 * (face - 1))
    cos, sin = math.cos(angle), math.sin(angle)
    rays = np.linspace(0, 2 * math.pi, 20_000)[:, None]
    x, y = x + a / 2 * np.cos(rays), y + b / 2 * np.sin(rays)
    out, aside = x * cos + y * sin, y * cos - x * sin
    there = (aside <= wood[face % 4 + 1]) & (-aside <= wood[OPPOSITE[face % 4 + 1]])
    return np.where(there, out, -math.inf).max(axis=0)


def part(wood, face, low, kerf):
    """What lies below and above a blade whose lower edge is at `low`, with `face` up."""
    assert -wood[OPPOSITE[face]] - kerf - 1e-6 <= low < wood[face], "the blade misses the wood"
    return {**wood, face: low}, {**wood, OPPOSITE[face]: -(low + kerf)}


def saw(plan, log, steps):
    """Everything that the steps leave."""
    rules, bed, up, pieces = plan.rules, ROUND, None, {}
    for step in (step for step in steps if step.kind == "saw"):
        if step.turn is not None:
            up = step.face if up is None else (up - 1 + step.turn // 90) % 4 + 1
            depth = bed[OPPOSITE[up]]
            if math.isinf(depth):
                under = reach(plan.stem, log, OPPOSITE[up], bed)
                cut = step.cuts[0]
                depth = cut.reading - (cut.low if up < 3 else -cut.high)
                assert under[[0, -1]] + step.lifts == pytest.approx(depth, abs=0.1), "not level"
                assert under.max() == pytest.approx(depth, abs=0.1), "not on the bed"
        assert step.face == up
        bed, off = part(bed, up, step.cuts[0].reading - depth, rules.kerf)
        if step.piece:
            pieces[step.piece.name] = [off]
        if step.rest:
            pieces[step.rest.name] = [bed]
    for step in (step for step in steps if step.kind != "saw"):
        stack, away = pieces[step.piece.name], OPPOSITE[step.face]
        readings = [cut.reading for cut in step.cuts]
        if step.kind == "resaw":
            board = step.piece.boards[0]
            wood = next(piece for piece in stack if holds(piece, board))
        else:
            (wood,) = stack
        stack.remove(wood)
        if step.from_centre:
            first = readings.pop(0)
            wood = {**wood, step.face: first if step.face < 3 else -first}
        elif step.skims:
            assert 0 < readings[0] < rules.edging_kerf + 1e-4
            wood = {**wood, step.face: wood[step.face] - readings.pop(0)}
        assert all(reading > 0 for reading in readings), "no tape reads that"
        fence = wood[step.face]
        assert fence < math.inf, "there is no straight edge to measure from"
        for reading in readings:
            near, wood = part(wood, away, reading - fence, rules.edging_kerf)
            stack.append(near)
        stack.append(wood)
    return [piece for stack in pieces.values() for piece in stack]


def sides(board):
    return {1: board.x + board.dx, 2: board.y + board.dy, 3: -board.x, 4: -board.y}


def holds(piece, board):
    return all(piece[face] >= size - 1e-4 for face, size in sides(board).items())


def is_board(piece, board):
    exact = [face for face, size in sides(board).items() if abs(piece[face] - size) < 1e-4]
    if board.product.kind == "slab":
        return holds(piece, board) and any(OPPOSITE[face] in exact for face in exact)
    return len(exact) == 4


def check_steps(plan):
    for log in plan.logs:
        steps = steps_of(plan, log)
        assert [step.number for step in steps] == list(range(1, len(steps) + 1))
        pieces = saw(plan, log, steps)
        for board in log.boards:
            assert sum(is_board(piece, board) for piece in pieces) == 1, board
        named = [p for step in steps if step.kind == "saw" for p in (step.piece, step.rest) if p]
        assert sorted(b[2:] for p in named for b in p.boards) == sorted(b[2:] for b in log.boards)


@pytest.mark.parametrize("method", ["free", "live", "cant", "around"])
@pytest.mark.parametrize(("name", "kerf"), [("cone-4m", 0), ("mill", 2.2), ("bandmill", 3.175)])
def test_the_steps_give_the_boards_of_the_examples(name, kerf, method):
    check_steps(solve(*example(name), kerf=kerf, method=method))


@pytest.mark.parametrize("seed", range(120))
def test_the_steps_give_the_boards_under_any_mix_of_rules(seed):
    stem, products, rules = random_case(seed)
    check_steps(solve(stem, products, **rules))


def test_a_blade_that_is_set_wrong_does_not_give_the_boards():
    plan = solve(*example("mill"), kerf=2.2)
    log = plan.logs[0]
    first, *rest = steps_of(plan, log)
    wrong = first._replace(cuts=(first.cuts[0]._replace(reading=first.cuts[0].reading - 1),))
    with pytest.raises(AssertionError, match="not level"):
        saw(plan, log, [wrong, *rest])


def test_rounding_to_eighths_does_not_add_up_along_a_stack():
    plan = solve(*example("bandmill"), kerf=2.3, method="live")
    lines = instructions(plan, plan.logs[0], Units(imperial=True, denominator=8))
    settings = [(line.setting, line.step.cuts[0].reading) for line in lines if line.setting]
    assert len(settings) > 6
    for text, exact in settings:
        assert abs(parse_length(text, "in") - exact) <= 25.4 / 16 + 1e-6


def test_less_than_a_kerf_is_skimmed_off_and_no_distance_is_negative():
    plan = solve(cylinder(400), [Product("plank", 25.4, 254, 1000, 1)], kerf="1/8in", method="cant")
    board = plan.boards[0]._replace(x=-127, y=0, dx=254, dy=25.4)
    log = replace(plan.logs[0], flitches=(Flitch(-128, 255.3, (board,), cant=True),))
    plan = replace(plan, logs=(log,))
    check_steps(plan)
    texts = [line.text for line in instructions(plan, log, Units(imperial=True))]
    assert texts[-1].endswith("skim a shaving off its face 1 edge, then cut at 10 from that edge.")
    assert not any("-" in text for text in texts)
