from lumberviz import Product
from lumberviz.figures.book import book_pages
from lumberviz.figures.classes import draw_classes
from lumberviz.figures.scene.shapes import Scene, Shape
from lumberviz.figures.scene.style import Style
from lumberviz.model.book import BookRange
from lumberviz.model.rules import Rules
from lumberviz.studies.classes import spread_classes
from lumberviz.studies.study import Study
from tests.figures.test_cutsheet import words


def test_a_class_is_shown_on_its_smallest_and_its_largest_log():
    sizes, scene = BookRange(2000, 160, 240, 40, classes=1), Scene(500, 500, Style(legend=False))
    sorting = spread_classes(Study(), sizes, [Product("post", 100, 100, 2000, 10)], Rules())
    draw_classes(scene, scene.box, sorting)
    discs = [m.parts[0] for m in scene.marks if isinstance(m, Shape) and m.fill == scene.inks.wood]
    small, large = (max(x for x, _ in disc) - min(x for x, _ in disc) for disc in discs)
    assert round(large / small, 1) == 1.5
    last = words(list(book_pages(sorting, Style(), "a4"))[-1])
    assert "Class 1 at Ø 160 mm" in last
    assert "Class 1 at Ø 240 mm" in last
