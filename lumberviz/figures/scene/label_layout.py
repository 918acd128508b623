"""Labels that keep inside their boards and out of each other's way."""

from collections.abc import Sequence

from lumberviz.figures.scene.fonts import LINE, one_line, width_of
from lumberviz.figures.scene.shapes import CENTRE, LEFT, RIGHT, Box, Scene
from lumberviz.figures.scene.sheet import SMALL_LABEL, least_type, leave_out
from lumberviz.figures.scene.style import Look

SMALLEST = 3.6
_COMFORTABLE = 6.5


def fitting_size(
    box: Box, lines: Sequence[str], most: float, least: float = 0
) -> tuple[float, bool]:
    """The largest size at which lines fit in a box, and whether they have to read upwards."""
    length, depth = max(max(map(width_of, lines)), 0.1) + 0.5, LINE * len(lines)
    level = min(box.width / length, box.height / depth, most)
    upright = min(box.height / length, box.width / depth, most)
    lies = level >= min(0.85 * upright, 7.5) and not level < least <= upright
    return (level, False) if lies else (upright, True)


def label_box(scene: Scene, box: Box, lines: Sequence[str], look: Look, most: float = 10) -> None:
    """Write in a box as many of `lines` as can be read, and the first if it fits at all."""
    lines, least = [one_line(line[:80]) for line in lines], least_type(scene)
    most = max(most, least)
    size, upright = fitting_size(box, lines, most, least)
    while len(lines) > 1 and size * scene.magnified < max(min(_COMFORTABLE, most), least):
        lines = lines[:-1]
        size, upright = fitting_size(box, lines, most, least)
    if size * scene.magnified < max(SMALLEST, least):
        leave_out(scene, SMALL_LABEL)
        return
    x, y = box.middle
    if look.hatch:
        half = [(max(map(width_of, lines)) + 0.3) * size / 2, LINE * len(lines) * size / 2]
        across, down = half[::-1] if upright else half
        scene.rect(
            Box(x - across, y - down, x + across, y + down).within(box.padded(0.4)), look.fill
        )
    for index, line in enumerate(lines):
        shift = (index - (len(lines) - 1) / 2) * LINE * size
        place = (x + shift, y) if upright else (x, y + shift)
        scene.text(*place, line, size, look.text, CENTRE, upright=upright)


def spread(wanted: Sequence[float], sizes: Sequence[float], low: float, high: float) -> list[float]:
    """Centres for things in a row, in their order and as near `wanted` as leaves them apart."""
    runs: list[list[float]] = []  # Each is a sum of wanted starts, a count and a length.
    for centre, size in zip(wanted, sizes, strict=True):
        runs.append([centre - size / 2, 1, size])
        while len(runs) > 1:
            before, last = (min(max(t / n, low), high - length) for t, n, length in runs[-2:])
            if before + runs[-2][2] <= last:
                break
            total, count, length = runs.pop()
            runs[-1] = [
                runs[-1][0] + total - count * runs[-1][2],
                runs[-1][1] + count,
                runs[-1][2] + length,
            ]
    centres: list[float] = []
    for total, count, length in runs:
        start = min(max(total / count, low), high - length)
        for size in sizes[len(centres) : len(centres) + int(count)]:
            centres.append(start + size / 2)
            start += size
    return centres


def callouts(
    scene: Scene,
    side: str,
    edge: float,
    limits: tuple[float, float],
    notes: Sequence[tuple[float, str]],
    size: float = 8,
    *,
    lit: str = "",
    colour: str | None = None,
) -> None:
    """Write notes beyond one `side` of a drawing, each with a leader to its place along `edge`.

    In a crowd they shrink, and then some are left out. The note `lit` stands out.
    """
    level, outwards = side in ("top", "bottom"), -1 if side in ("top", "left") else 1
    notes, count, least = sorted(notes), len(notes), least_type(scene)
    size = max(size, least)
    while True:
        lengths = [
            width_of(text, text == lit) + (0.9 if " " in text else 0.5) if level else LINE
            for _, text in notes
        ]
        fitted = min(size, (limits[1] - limits[0]) / max(sum(lengths), 1))
        if fitted >= max(4.5, least) or len(notes) < 3:
            break
        notes = [note for index, note in enumerate(notes) if index % 2 == 0 or note[1] == lit][
            : len(notes) - 1
        ]
    leave_out(scene, SMALL_LABEL, count - len(notes))
    places = spread([place for place, _ in notes], [n * fitted for n in lengths], *limits)
    leaders = []
    for (wanted, text), place in zip(notes, places, strict=True):
        bend = [(wanted, edge), (wanted, edge + 2 * outwards), (place, edge + 6 * outwards)]
        leaders.append(bend if level else [point[::-1] for point in bend])
        ink, bold = (scene.inks.alarm, True) if text == lit else (colour, False)
        if level:
            scene.text(
                place, edge + outwards * (8 + fitted / 2), text, fitted, ink, CENTRE, bold=bold
            )
        else:
            align = LEFT if outwards > 0 else RIGHT
            scene.text(edge + 8 * outwards, place, text, fitted, ink, align, bold=bold)
    scene.lines(leaders, scene.inks.soft, 0.4)
