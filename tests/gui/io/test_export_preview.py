import threading

from lumberviz.figures.publishing import Publication
from lumberviz.figures.scene.shapes import Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.subjects import Paged
from lumberviz.gui.io import export_preview


def test_a_page_can_be_turned_while_the_rest_are_laid_out(user, qtbot, monkeypatch):
    monkeypatch.setattr(export_preview, "_PATIENCE", 60)
    reached, go_on = threading.Event(), threading.Event()

    def pages(style, _):
        for number in range(20):
            if number == 3:
                reached.set()
                go_on.wait(30)
            yield Scene(100, 100, style)

    preview = export_preview.Preview(user.workspace.worker(), "Page")
    qtbot.addWidget(preview)
    preview.show_job(Publication(Paged("long", pages), Style()))
    qtbot.waitUntil(reached.is_set, timeout=30_000)
    assert preview.number.text() == "Page 1 of 2+"
    preview.slider.setValue(1)
    go_on.set()
    user.wait()
    assert preview.number.text() == "Page 2 of 20"
