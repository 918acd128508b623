"""A sawyer who knows only the stem and what the steps say, and has to end with the plan's boards.

It shares no code with the solver or with the steps' geometry. The wood is a stack of shapely
sections, in the frame of the marks that the sawyer makes on the log's end: its centre line and
its four faces. Of a step it reads turns, lifts, readings and names, and never a position.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from lumberviz.model.steps import steps_of

OPPOSITE = {1: 3, 2: 4, 3: 1, 4: 2}
# In millimetres. Ellipses are polygons here, which costs a width more than it does a height.
HEIGHT, WIDTH = 0.02, 0.3
_ANGLES = np.linspace(0, 2 * np.pi, 1080, endpoint=False)
_FAR = 1e6


class Wood(NamedTuple):
    """Sections from butt to top, and how far its sawn faces lie towards each face of the log."""

    sections: np.ndarray
    sawn: dict

    def under(self, face, level):
        """What lies under a level, with `face` up."""
        sawn = {**self.sawn, face: min(level, self.sawn.get(face, _FAR))}
        right, top, left, bottom = (sawn.get(side, _FAR) for side in (1, 2, 3, 4))
        if right + left <= 0 or top + bottom <= 0:
            return Wood(np.full(len(self.sections), shapely.Polygon()), sawn)
        return Wood(shapely.clip_by_rect(self.sections, -left, -bottom, right, top), sawn)

    def reaches(self, face):
        """How far each section reaches towards a face; nan where there is no wood."""
        return shapely.bounds(self.sections)[:, (face + 1) % 4] * (1 if face < 3 else -1)

    def across(self, face):
        """The size of each section from a face to its opposite."""
        return np.nan_to_num(self.reaches(face) + self.reaches(OPPOSITE[face]))

    def widths(self, face, low, high):
        """The width of each section between two levels, with `face` up."""
        return self.under(face, high).under(OPPOSITE[face], -low).across(face % 4 + 1)

    def holds(self, board):
        return all(self.sawn.get(face, _FAR) > to - HEIGHT for face, to in _sides(board).items())

    def is_board(self, board):
        sides = _sides(board).items()
        exact = [face for face, to in sides if abs(self.sawn.get(face, _FAR) - to) < HEIGHT]
        if board.product.kind == "slab":
            # Its edges are live, so it has no sawn face but its own two.
            return sorted(self.sawn) == exact == [1, 3]
        return len(exact) == 4


def _sides(board):
    return {1: board.x + board.dx, 2: board.y + board.dy, 3: -board.x, 4: -board.y}


def _heights(stem, log):
    rows = [height for height in stem.heights if log.start < height < log.end]
    return np.unique([*np.linspace(log.start, log.end, 7), *rows])


def _column(stem, values, heights):
    return np.interp(heights, stem.heights, values or [0] * len(stem.heights))


def whole_log(stem, log):
    """The log over its bark."""
    heights = _heights(stem, log)
    if stem.outline:
        rings = np.array([[complex(*point) for point in stem.outline]] * len(heights))
    else:
        columns = stem.diameters, stem.diameters2 or stem.diameters, stem.xs, stem.ys
        a, b, x, y = (_column(stem, own, heights)[:, None] for own in columns)
        rings = x + a / 2 * np.cos(_ANGLES) + 1j * (y + b / 2 * np.sin(_ANGLES))
    line = np.interp(
        heights, [log.start, log.end], [complex(*log.axis_start), complex(*log.axis_end)]
    )
    rings = (rings - line[:, None]) * np.exp(-1j * math.radians(log.rotation))
    return Wood(shapely.polygons(np.stack([rings.real, rings.imag], axis=-1)), {})


class Sawyer:
    """Follows steps, and asserts that the mill can."""

    def __init__(self, stem, log, rules):
        self.rules, self.log, self.heights = rules, log, _heights(stem, log)
        self.bed, self.up, self.depth = whole_log(stem, log), None, 0.0
        self.heaps, self.stack, self.passes, self.rows = {}, [], [], []
        self._check_size(stem)

    def _check_size(self, stem):
        rules, heights = self.rules, self.heights
        a, b = (_column(stem, d or stem.diameters, heights) for d in (None, stem.diameters2))
        widest = max(a.max(), b.max())
        if stem.outline:
            widest = max(math.dist(p, q) for p in stem.outline for q in stem.outline)
        assert widest <= (rules.max_log or _FAR) + HEIGHT, "max_log: the log is too thick"
        top = (a[-1] + b[-1]) / 2 * (1 - rules.bark_share / 50) - 2 * rules.bark
        assert top >= (rules.min_top or 0) - HEIGHT, "min_top: the log is too thin"

    def follow(self, step):
        getattr(self, f"_{step.kind}")(step)
        for board in step.boards:
            assert self.count(board), f"step {step.number} does not give the size that it says"

    def count(self, board):
        return sum(wood.is_board(board) for heap in self.heaps.values() for wood in heap)

    def _saw(self, step):
        if step.load:
            (self.bed,), self.up = self.heaps.pop(step.load.name), None
        if step.turn is not None:
            self.up = step.face if self.up is None else (self.up - 1 + step.turn // 90) % 4 + 1
            self.depth = _lay(self.bed, self.up, step.lifts)
            self._check_rest(step)
            self.passes.append([])
        assert step.face == self.up, "another face is up"
        (cut,) = step.cuts
        self._check_throat([(self.bed, self.up, self.depth)], cut.reading)
        self.bed, off = _part(self.bed, self.up, cut.reading - self.depth, self.rules.kerf)
        self.passes[-1].append(step)
        for piece, wood in ((step.piece, off), (step.rest, self.bed)):
            if piece:
                assert piece.name not in self.heaps, "two pieces have one name"
                self.heaps[piece.name] = [wood]

    def _check_rest(self, step):
        wood, down, side = self.bed, OPPOSITE[self.up], self.up % 4 + 1
        least = (self.rules.min_face or 0) - WIDTH
        if down in wood.sawn:
            flat = wood.widths(self.up, -self.depth, -self.depth + 1e-4).min()
            assert flat >= least, f"min_face: it rests on a face {flat} wide"
            return
        assert np.nanmax(wood.reaches(down)) > self.depth - HEIGHT, "it is not on the bed"
        if {side, OPPOSITE[side]} & set(wood.sawn):
            assert wood.across(side).min() >= least, "min_face: it stands on too thin an edge"
        if step.horns in ("up", "down"):
            middles = (wood.reaches(self.up) - wood.reaches(down)) / 2
            over = middles - np.interp(self.heights, self.heights[[0, -1]], middles[[0, -1]])
            bow = over.max() if step.horns == "down" else -over.min()
            assert bow > 1, "the horns point another way"

    def _check_throat(self, stack, reading):
        rules = self.rules
        assert reading > max(rules.min_set or 0, 2 * HEIGHT) - HEIGHT, "min_set: blade too low"
        if rules.max_cut:
            width = sum(
                wood.widths(up, reading - depth, reading - depth + max(rules.kerf, 1e-4))
                for wood, up, depth in stack
            ).max()
            assert width < rules.max_cut + WIDTH, f"max_cut: the cut is {width} wide"

    def _take(self, piece):
        """The wood with a piece's letter that its boards are in."""
        heap = self.heaps[piece.name]
        own = [i for i, wood in enumerate(heap) if all(map(wood.holds, piece.boards))]
        assert own, f"{piece.name} no longer holds its boards"
        return heap.pop(own[0])

    def _edge(self, step):
        wood, rules, away = self._take(step.piece), self.rules, OPPOSITE[step.face]
        faces = (step.face, away) if step.kind == "resaw" else (step.face % 4 + 1, away % 4 + 1)
        thickness = sum(wood.sawn.get(face, _FAR) for face in faces)
        assert thickness < _FAR / 2, "it does not lie flat on the edger"
        most = _FAR if rules.max_edge is None else rules.max_edge
        assert thickness < most + HEIGHT, f"max_edge: {thickness} thick goes to the edger"
        readings = [cut.reading for cut in step.cuts]
        if step.from_centre:
            wood = wood.under(step.face, readings.pop(0) * (1 if step.face < 3 else -1))
        elif step.skims:
            wood = wood.under(step.face, wood.sawn[step.face] - readings.pop(0))
        assert step.face in wood.sawn, "there is no straight edge to measure from"
        fence, heap = wood.sawn[step.face], self.heaps[step.piece.name]
        for reading in readings:
            assert reading > 0, "no tape reads that"
            near, wood = _part(wood, away, reading - fence, rules.edging_kerf, may_miss=True)
            heap.append(near)
        heap.append(wood)

    _resaw = _edge

    def _stack(self, step):
        if step.turn == 0:
            woods = [(self._take(stood.piece), stood.face) for stood in step.stack]
        else:
            woods = [(wood, OPPOSITE[up] if step.turn else up) for wood, up, _ in self.stack]
            for stood, (wood, _) in zip(step.stack, woods, strict=True):
                assert self.heaps[stood.piece.name].pop() is wood, "another stack is on the bed"
        if step.turn is not None:
            self.stack = [
                (wood, up, _lay(wood, up, stood.lifts))
                for (wood, up), stood in zip(woods, step.stack, strict=True)
            ]
        (reading,) = {cut.reading for cut in step.cuts}
        self._check_throat(self.stack, reading)
        for index, stood in enumerate(step.stack):
            wood, up, depth = self.stack[index]
            assert up == stood.face, "another edge is up"
            left, off = _part(wood, up, reading - depth, self.rules.kerf, may_miss=True)
            self.heaps[stood.piece.name] += [off, left]
            self.stack[index] = left, up, depth

    def _crosscut(self, step):
        row = sorted(step.boards, key=lambda board: board.start)
        for one, other in pairwise(row):
            assert other.start > one.end + self.rules.crosscut - HEIGHT, "no room to cross-cut"
        self.rows.append(row)

    def check_gang(self):
        """A cant, or a log that is sawn live, goes once through the blades."""
        if (blades := self.rules.blades) is None:
            return
        cants = [flitch.boards for flitch in self.log.flitches if flitch.cant]
        for boards in [self.log.boards] if self.rules.method == "live" else cants:
            runs = [run for run in self.passes if set(boards) & _freed(run)]
            assert len(runs) <= 1 or self.rules.max_edge is not None, "blades: it is turned"
        for run in self.passes:
            ganged = any(step.gang for step in run) or self.rules.method == "live"
            assert len(run) <= blades or not ganged, f"blades: a pass has {len(run)} cuts"

    def check_boards(self):
        boards = self.log.boards
        for board in boards:
            assert self.count(board) == 1, f"no piece is the board {board}"
            row = [other for other in boards if other[4:8] == board[4:8]]
            assert len(row) == 1 or any(board in own for own in self.rows), "not cross-cut"


def _freed(run):
    pieces = (piece for step in run for piece in (step.piece, step.rest) if piece)
    return {board for piece in pieces if not piece.returns for board in piece.boards}


def _lay(wood, up, lifts):
    """Put wood on the bed. Return how high its centre line then lies."""
    down = OPPOSITE[up]
    if down in wood.sawn:
        assert not lifts or max(lifts) < HEIGHT, "a sawn face is lifted"
        return wood.sawn[down]
    assert lifts, "it lies on its round side, and no lifts are given"
    under = wood.reaches(down)
    ends = (under[[0, -1]] + lifts)[np.isfinite(under[[0, -1]])]
    assert len(ends), "there is no wood at either end to lift"
    assert np.ptp(ends) < HEIGHT, "the centre line is not level"
    assert np.nanmax(under) < ends[0] + HEIGHT, "the log goes through the bed"
    return float(ends[0])


def _part(wood, up, level, kerf, may_miss=False):
    """What lies under and over a blade whose lower edge is at `level`."""
    assert level < wood.sawn.get(up, _FAR), "the blade passes over the wood"
    assert may_miss or level < np.nanmax(wood.reaches(up)) + HEIGHT, "the blade misses the wood"
    return wood.under(up, level), wood.under(OPPOSITE[up], -level - kerf)


def replay(stem, log, rules, steps):
    """Saw a log by its steps, on a mill with these rules."""
    assert [step.number for step in steps] == list(range(1, len(steps) + 1))
    sawyer = Sawyer(stem, log, rules)
    for step in steps:
        sawyer.follow(step)
    sawyer.check_gang()
    sawyer.check_boards()
    said = {board for step in steps for board in step.boards}
    assert said == set(log.boards), "no step says that a board is finished"


def check_steps(plan):
    """Assert that every log's steps keep the mill's limits, and give its boards."""
    for log in plan.logs:
        replay(plan.stem, log, plan.rules, steps_of(plan, log))
