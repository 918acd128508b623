import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import lumberviz
from tests.cases import example


@pytest.fixture(scope="module")
def plan():
    return lumberviz.solve(*example("mill"), kerf="2.2mm")


def test_a_notebook_shows_a_plan_as_its_picture(plan):
    assert plan._repr_png_().startswith(b"\x89PNG")


def test_a_section_is_drawn_in_millimetres_on_the_callers_axes(plan):
    canvas = FigureCanvasAgg(Figure((8, 8)))
    ax = lumberviz.draw_section(plan, 0, canvas.figure.subplots())
    canvas.draw()

    def colour(x, y):
        across, up = ax.transData.transform((x, y)).astype(int)
        return tuple(canvas.buffer_rgba()[800 - up, across, channel] for channel in range(3))

    colours = {}
    for board in plan.logs[0].boards:
        inside = colour(board.x + 4, board.y + 4)
        assert colours.setdefault(board.product, inside) == inside
    assert len(set(colours.values())) == len(colours) > 1


def test_a_bucking_plan_spans_the_stem_on_the_callers_axes(plan):
    low, high = lumberviz.draw_bucking(plan, Figure().subplots()).get_xlim()
    assert -0.2 * plan.stem.end < low <= 0
    assert plan.stem.end <= high < 1.2 * plan.stem.end
