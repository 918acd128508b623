import io

import ezdxf
import pytest
from ezdxf import bbox

from lumberviz.files.drawings import drawing_of
from lumberviz.files.examples import MILL, example_shape
from lumberviz.model.units import Units
from lumberviz.solver.planner import make_plan
from lumberviz.solver.plates.cutting import cut_panel


@pytest.mark.parametrize("imperial", [False, True])
def test_a_drawing_opens_zoomed_to_all_of_it(imperial):
    mill = MILL.load()
    plan = make_plan(mill.tree.sound_stem(), mill.products, mill.rules)
    for result in (plan, cut_panel(example_shape())):
        document = ezdxf.read(io.StringIO(drawing_of(result, Units(imperial)).decode()))
        drawn, [view] = bbox.extents(document.modelspace()), document.viewports.get("*Active")
        height, (x, y, *_) = view.dxf.height, view.dxf.center
        seen = (x - height * 2 / 3, y - height / 2), (x + height * 2 / 3, y + height / 2)
        for low, high in (seen, (document.header["$EXTMIN"], document.header["$EXTMAX"])):
            assert all(low[i] < drawn.extmin[i] < drawn.extmax[i] < high[i] for i in (0, 1))
            assert max(drawn.size[i] / (high[i] - low[i]) for i in (0, 1)) > 0.8
        assert not document.audit().has_errors
