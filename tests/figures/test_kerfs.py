import numpy as np
import pytest

from lumberviz import solve
from lumberviz.figures.ends import EndView
from lumberviz.model.steps import plain_steps, steps_of
from tests.cases import random_case


@pytest.mark.parametrize("seed", range(6, 14))
def test_a_section_shows_the_kerfs_of_the_cut_sheet(seed):
    stem, products, rules = random_case(seed)
    plan = solve(stem, products, **rules, min_set=20 if seed % 2 else None)
    assert plan.logs
    for log in plan.logs:
        view, wanted = EndView(plan, log), []
        for cut in (cut for step in steps_of(plan, log) for cut in step.cuts):
            if span := cut.through(view.widest):
                x, y = [(cut.low, cut.high), span][:: -1 if cut.axis else 1]
                wanted.append((x[0], y[0], x[1] - x[0], y[1] - y[0]))
        shown = view.kerfs([cut for step in plain_steps(plan, log) for cut in step.cuts])
        assert np.allclose(*(sorted(np.round(own, 6).tolist()) for own in (shown, wanted)))
