import numpy as np
import pytest

from lumberviz import Product, solve
from lumberviz.figures.scene.shapes import Scene, Shape
from lumberviz.figures.scene.style import Palette, Style
from lumberviz.figures.section import draw_section
from tests.cases import cylinder


@pytest.mark.parametrize(("general", "own"), [(20, None), (0, 20)])
def test_a_waney_board_lacks_its_corners(general, own):
    product = Product("beam", 100, 100, 1000, 1, wane=own)
    plan, scene = (
        solve(cylinder(132), [product], wane=general),
        Scene(400, 400, Style(legend=False)),
    )
    frame = draw_section(scene, scene.box, plan, plan.logs[0])
    fill = Palette.of([product], scene.style)(product).fill
    ((drawn,),) = [m.parts for m in scene.marks if isinstance(m, Shape) and m.fill == fill]
    points = np.array([frame.back(*point) for point in drawn])
    assert np.hypot(*points.T).max() == pytest.approx(66)
    assert np.ptp(points, axis=0) == pytest.approx([100, 100])
