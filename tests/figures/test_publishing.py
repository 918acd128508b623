import pytest

from lumberviz import InputError, solve
from lumberviz.figures.choices import Figure
from lumberviz.figures.publishing import fault_of, figure_scene
from lumberviz.figures.scene.shapes import Scene
from lumberviz.figures.scene.style import Style
from lumberviz.model.remarks import listening
from tests.cases import cylinder, example
from tests.figures.test_layout import check_labels, plan_of


@pytest.mark.parametrize(
    ("place", "size", "fault"),
    [
        ((10, 40), 6, ""),
        ((10, 40), 5.9, '"two" would be under 6 pt'),
        ((15, 24), 9, '"two" would overlap "one"'),
        ((95, 40), 9, '"two" would run off its edge'),
    ],
)
def test_what_is_unfit_to_print_is_named(place, size, fault):
    scene = Scene(100, 100, Style())
    scene.text(10, 20, "one")
    scene.text(*place, "two", size)
    assert fault_of(scene) == fault


@pytest.mark.parametrize("name", ["plan", "logs"])
@pytest.mark.parametrize("width", [100, 140, 180, 400])
def test_small_boards_among_many_logs_do_not_stop_a_figure(name, width):
    check_labels(figure_scene(plan_of("mill"), Figure(name, width=width), Style()))


def test_a_stem_of_many_logs_gives_up_its_captions_with_a_remark():
    with listening() as remarks:
        check_labels(figure_scene(plan_of("cone"), Figure(width=85), Style()))
    assert "leaves out its labels" in remarks[0].text


def test_a_picture_that_cannot_fit_is_refused():
    with pytest.raises(InputError, match=r"at 20 mm wide cannot be laid out: .* make it wider"):
        figure_scene(plan_of("mill"), Figure(width=20), Style())


def test_a_title_that_is_cut_short_is_remarked_on():
    with listening() as remarks:
        figure_scene(plan_of("mill"), Figure("bucking", title="w" * 150), Style())
    assert "cut short" in remarks[0].text


def test_labels_that_are_too_small_to_print_are_left_out_with_a_remark():
    plan = solve(cylinder(500), example("cone-4m")[1][:12], kerf=2.2)
    with listening() as remarks:
        check_labels(figure_scene(plan, Figure("section", width=85), Style()))
    assert "at 85 mm wide leaves out" in remarks[0].text
