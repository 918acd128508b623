import json
import re
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox

from lumberviz.figures.deck import End
from lumberviz.figures.job_sheets import job_pages
from lumberviz.figures.scene.style import Style
from lumberviz.files.projects import read_project
from lumberviz.gui.state import ordering
from lumberviz.gui.views.order_list import BAR, MOST, NAME, WANTED
from lumberviz.gui.views.ticking import YieldDialog
from lumberviz.model.products import Product
from lumberviz.model.project import Project
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from tests.figures.test_cutsheet import words as page_words
from tests.gui.user import PATIENCE_MS, words

# Boards pay far better than posts, so no log's own best plan has a post.
BOARD, POST = Product("board", 25, 100, 3000, 10), Product("post", 100, 100, 3000, 5, wanted=2)
DECK = Project(
    (
        Tree("A", Stem((0, 3000), (200, 200), name="A"), count=3),
        Tree("B", Stem((0, 3000), (130, 130), name="B")),
    ),
    (BOARD, POST),
    Rules(kerf=3),
)


@pytest.fixture
def sawyer(launch):
    user = launch()
    user.window.saver.replace_with(DECK)
    user.window.start()
    user.wait()
    user.view, user.ordering = user.window.order, user.workspace.ordering
    assert user.window.view is user.view
    return user


def with_posts(user):
    lots = user.ordering.pile.lots
    gives = [lot.plan and any(b.product.name == "post" for b in lot.plan.boards) for lot in lots]
    return End(gives.index(True), 0)


def click_cell(user, row, column):
    table = user.view.list
    place = table.visualRect(table.lines.index(row, column)).center()
    user.qtbot.mouseClick(table.viewport(), Qt.LeftButton, pos=place)


def type_in(user, row, column, text):
    click_cell(user, row, column)
    user.type(user.view.list.indexWidget(user.view.list.currentIndex()), text)
    user.wait()


def posts(user):
    return user.ordering.plan.lines[1]


def test_an_opened_log_is_sawn_for_the_order_and_not_for_its_own_best(sawyer, tmp_path):
    window, end = sawyer.window, with_posts(sawyer)
    planned = sawyer.ordering.pile.lots[end.lot].plan
    sawyer.click(sawyer.view.canvas, end)
    for key in ("plan", "whole", "draw", "steps"):
        window.show_view(key)
        assert sawyer.plan is planned
        assert "as the order saws it" in window.desk.order_strip.note.text()
    assert window.results.plan is planned
    sawyer.file = tmp_path / "log.json"
    sawyer.menu("File", "Export", "Data")
    assert json.loads(sawyer.file.read_text())["value"] == planned.value
    assert json.loads(sawyer.file.read_text())["ordered"]
    sawyer.press("Its own best")
    assert sawyer.plan.value > planned.value
    sawyer.press("As ordered")
    assert sawyer.plan is planned
    sawyer.qtbot.keyClick(window, Qt.Key_Escape)
    assert window.view is sawyer.view
    assert window.results.value.text() == sawyer.workspace.units.money(sawyer.ordering.plan.value)


def test_a_lesson_is_never_given_on_the_orders_plan(sawyer):
    sawyer.click(sawyer.view.canvas, with_posts(sawyer))
    sawyer.window.show_view("game")
    assert {board.product.name for board in sawyer.plan.boards} == {"board"}


def test_a_spoilt_post_is_made_again_from_another_log(sawyer):
    sawyer.right_click(sawyer.view.canvas, with_posts(sawyer), "What it really gave")
    dialog = sawyer.dialog(YieldDialog)
    dialog.counts[POST].setValue(0)
    sawyer.press("Tick off", dialog)
    assert (posts(sawyer).sawn, posts(sawyer).made, sawyer.ordering.plan.logs) == (0, 2, 3)
    sawyer.menu("Edit", "Undo")
    assert sawyer.ordering.plan.logs == 4


def test_a_sheet_that_a_correction_gives_up_is_named_then_and_after_a_save(sawyer, tmp_path):
    printed = page_words(next(job_pages(sawyer.ordering.plan, Style(), "a4")))
    sawyer.right_click(sawyer.view.canvas, with_posts(sawyer), "What it really gave")
    dialog = sawyer.dialog(YieldDialog)
    dialog.counts[POST].setValue(0)
    sawyer.press("Tick off", dialog)
    note = sawyer.view.trouble.note.text()
    assert f" {re.search(r'Do not saw from .*?: (.{4})', note)[1]} ☐" in printed
    sawyer.file = tmp_path / "job.lumber"
    sawyer.menu("File", "Save as")
    sawyer.window.saver.replace_with(read_project(sawyer.file))
    sawyer.wait()
    assert sawyer.view.trouble.note.text() == note
    assert note in page_words(next(job_pages(sawyer.ordering.plan, Style(), "a4")))


def test_a_typed_count_replaces_the_planned_one_and_shows_on_the_pile(sawyer):
    sawyer.right_click(sawyer.view.canvas, with_posts(sawyer), "What it really gave")
    dialog = sawyer.dialog(YieldDialog)
    product, first = next(iter(dialog.counts.items()))
    sawyer.qtbot.keyClicks(first, "77")
    sawyer.press("Tick off", dialog)
    assert sawyer.project.job.ticks[0].pieces(product) == 77
    click_cell(sawyer, [POST, BOARD].index(product), NAME)
    assert "77" in words(sawyer.view.canvas).split()


def test_logs_alike_are_ticked_off_one_at_a_time_by_keyboard(sawyer):
    canvas, keys = sawyer.view.canvas, sawyer.qtbot
    for count in (1, 2, 3):
        keys.keyClick(canvas, Qt.Key_Space)
        sawyer.wait()
        assert [tick.tree for tick in sawyer.project.job.ticks] == ["A"] * count
    assert posts(sawyer).sawn == 2
    keys.keyClick(canvas, Qt.Key_Space)
    sawyer.wait()
    assert len(sawyer.project.job.ticks) == 2
    keys.keyClick(canvas, Qt.Key_Left)
    keys.keyClick(canvas, Qt.Key_Return)
    assert sawyer.window.view is sawyer.window.views["plan"]


def test_a_job_is_offered_at_the_next_start_with_its_ticks(sawyer, launch, tmp_path):
    sawyer.press(sawyer.view.tick.text())
    job = sawyer.project.job
    sawyer.file, sawyer.answer = tmp_path / "shed.lumber", QMessageBox.Save
    assert sawyer.window.close()
    other = launch()
    other.window.show_welcome()
    other.window.start()
    other.press("Go on with “shed”")
    assert other.window.view is other.window.order
    assert other.project.job == job
    assert len(other.workspace.ordering.plan.sawn) == 1


def test_too_many_posts_are_missing_for_a_reason(sawyer):
    type_in(sawyer, 0, WANTED, "5")
    assert sawyer.view.list.lines.index(0, BAR).data() == "2 missing · 3 planned"
    assert "too few logs" in sawyer.view.trouble.note.text()
    assert "more log" in sawyer.view.trouble.note.text()


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [(WANTED, "-1", "negative"), (WANTED, "2.5", "whole"), (MOST, "1", "the most is 1")],
)
def test_a_senseless_quantity_is_refused(sawyer, column, text, cause):
    type_in(sawyer, 0, column, text)
    assert cause in sawyer.view.refusal.text()
    assert sawyer.project.products == DECK.products


def test_a_quantity_may_be_typed_as_the_window_writes_it(sawyer):
    type_in(sawyer, 0, MOST, "1,500")
    assert sawyer.project.products[1].most == 1500


def test_the_selected_log_names_its_sheet_until_it_is_sawn(sawyer):
    plan, lot = sawyer.ordering.plan, sawyer.ordering.lot
    pages = map(page_words, job_pages(plan, Style(), "a4"))
    [number] = re.findall(r"sheet (\d+)", sawyer.view.about.text())
    [sheet] = [page for page in pages if f"Sheet {number} " in page]
    assert f"log {lot.name}" in sheet
    assert f"Saw {lot.logs} log" in sheet
    for _ in range(DECK.trees[lot.row].count):
        sawyer.press(sawyer.view.tick.text())
    assert "sawn" in sawyer.view.about.text()
    assert "sheet" not in sawyer.view.about.text()


def test_the_least_wood_leaves_logs_unsawn_and_a_product_lights_the_rest(sawyer):
    sawyer.choose(sawyer.view.goal, "wood")
    assert "left unsawn" in words(sawyer.view.canvas)
    before = words(sawyer.view.canvas).split()
    click_cell(sawyer, 0, NAME)
    lit = words(sawyer.view.canvas).split()
    for word in before:
        lit.remove(word)
    assert sum(map(int, lit)) == 2
    click_cell(sawyer, 0, NAME)
    assert words(sawyer.view.canvas).split() == before


def test_without_quantities_the_view_says_how_to_begin(sawyer):
    type_in(sawyer, 0, WANTED, "")
    assert "type how many" in words(sawyer.view.canvas)
    type_in(sawyer, 1, WANTED, "3")
    assert sawyer.project.products[0].wanted == 3
    assert sawyer.ordering.ready


def test_stop_keeps_the_draft_and_data_waits_for_the_final_plan(sawyer, monkeypatch, tmp_path):
    real, gate = ordering.fill_order, threading.Event()

    def slow(*given, progress, **named):
        plan = real(*given, **named)
        progress(0.5, replace(plan, final=False))
        gate.wait(PATIENCE_MS / 1000)
        return plan

    monkeypatch.setattr(ordering, "fill_order", slow)
    sawyer.type(sawyer.view.cap, "3")
    sawyer.qtbot.waitUntil(lambda: sawyer.ordering.current, timeout=PATIENCE_MS)
    sawyer.press("Stop")
    gate.set()
    assert "Stopped" in sawyer.window.results.state.text()
    assert (posts(sawyer).made, sawyer.ordering.plan.final) == (2, False)
    sawyer.file = tmp_path / "job.json"
    sawyer.menu("File", "Export", "Data")
    assert json.loads(sawyer.file.read_text())["final"] is True


def test_beside_the_order_the_cut_sheet_is_the_jobs(sawyer, monkeypatch):
    sent = []
    monkeypatch.setattr(sawyer.window.exporter, "output", lambda _, paged: sent.append(paged.name))
    for key in ("order", "steps"):
        sawyer.window.show_view(key)
        sawyer.menu("File", "Export", "Cut sheet")
    assert sent == ["job", "cut-sheet"]


@pytest.mark.parametrize(("item", "title"), [(0, "Export"), (3, "Bill")])
def test_the_export_button_leads_to_the_sheets_and_the_bill(sawyer, item, title):
    [menu] = sawyer.view.findChildren(QMenu, options=Qt.FindDirectChildrenOnly)
    menu.actions()[item].trigger()
    assert title in sawyer.dialog().windowTitle()


def test_the_plan_in_hand_is_saved_and_taken_up_again_with_no_edit(sawyer, tmp_path):
    document, before = sawyer.workspace.document, sawyer.ordering.plan.to_dict()
    document.path = str(tmp_path / "job.lumber")
    assert sawyer.window.saver.save()
    saved = read_project(document.path)
    for project, notes in ((saved, 0), (replace(saved, rules=Rules(kerf=4)), 1)):
        sawyer.window.saver.replace_with(project)
        sawyer.wait()
        plan = sawyer.ordering.plan
        assert (len(plan.notes), plan.to_dict() == before) == (notes, not notes)
        assert (document.modified, document.history.count()) == (False, 0)


def test_an_order_that_is_short_fits_the_smallest_screen(sawyer):
    type_in(sawyer, 0, WANTED, "50")
    sawyer.window.resize(QSize(960, 510))
    for key in ("plan", "whole", "draw", "steps", "order"):
        sawyer.window.show_view(key)
        for _ in range(4):
            QApplication.processEvents()
        assert sawyer.window.size() == QSize(960, 510), key
    assert sawyer.view.list.columnWidth(BAR) > 100


def test_the_first_screen_leads_to_a_barn_that_the_band_mill_can_fill(launch):
    user = launch()
    user.window.show_welcome()
    user.choose(user.window.welcome.units, True)
    user.qtbot.mouseClick(user.window.welcome.cards[2], Qt.LeftButton)
    user.wait()
    assert user.project.rules.mill.name == "Small band mill"
    assert "The order is filled: 76 pieces" in user.window.results.figures.text()
