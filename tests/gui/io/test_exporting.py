import errno
import json
import os

import openpyxl
import pypdf
import pytest
from PIL import Image
from PySide6.QtPrintSupport import QPrintPreviewDialog, QPrintPreviewWidget
from PySide6.QtWidgets import QApplication

from lumberviz.files.examples import example_shape
from lumberviz.model.steps import steps_of

VIEWS = ["plan", "steps", "book", "compare", "what if", "lesson", "game", "plates", "paper"]


def export(user, item, file):
    user.file = file
    user.menu("File", "Export", item)
    user.press("Export…", user.dialog())


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_is_exported_and_copied(user, tmp_path, view):
    user.menu("Explore", "Keep this plan")
    user.window.show_view(view)
    user.wait()
    export(user, "This view", tmp_path / "view.pdf")
    assert len(pypdf.PdfReader(user.file).pages[0].extract_text()) > 40
    user.menu("Edit", "Copy this view")
    assert QApplication.clipboard().image().width() > 500


def test_the_dialog_sets_size_resolution_and_background(user, tmp_path):
    user.file = tmp_path / "log"
    user.right_click(user.window.view.logs, 1, "Export picture")
    dialog = user.dialog()
    for field, text in zip(dialog.sides, ("4 in", "3 in"), strict=True):
        field.setText(text)
    dialog.dpi.setValue(100)
    dialog.switches["transparent"].click()
    user.press("Export…", dialog)
    with Image.open(tmp_path / "log.png") as image:
        assert (image.size, image.getpixel((0, 0))[3]) == ((400, 300), 0)


def opened(user, item="This log"):
    user.menu("File", "Export", item)
    return user.dialog()


def test_a_column_has_its_title_and_caption_and_the_dialog_says_what_is_left_out(user, tmp_path):
    user.file = tmp_path / "log.pdf"
    dialog = opened(user)
    dialog.title.setText("$5 <b>a board</b>")
    dialog.caption.setText("100% spruce")
    user.choose(dialog.sizes, (85, None))
    dialog.type_size.setValue(120)
    dialog.sides[1].setText("60")
    dialog.sides[1].commit()
    user.wait()
    assert "leaves out" in dialog.about.text()
    assert dialog.width() <= 960
    assert dialog.height() <= 520
    user.press("Export…", dialog)
    (page,) = pypdf.PdfReader(user.file).pages
    assert float(page.mediabox.width) == pytest.approx(85 / 25.4 * 72)
    assert all(words in page.extract_text() for words in ("$5 <b>a", "100% spruce"))


def test_a_cut_sheet_takes_a_title_and_a_caption(user, tmp_path):
    user.file = tmp_path / "sheet.pdf"
    dialog = opened(user, "Cut sheet")
    for field, words in [(dialog.title, "Hill Farm"), (dialog.caption, "Stack by the gate")]:
        assert field.isVisibleTo(dialog)
        field.setText(words)
    user.press("Export…", dialog)
    text = pypdf.PdfReader(user.file).pages[0].extract_text()
    assert all(words in text for words in ("Hill Farm", "Stack by the gate"))


def test_the_dialog_remembers_its_settings_from_run_to_run(user, launch, tmp_path):
    user.file = tmp_path / "log"
    dialog = opened(user)
    for choice, key in [("kind", "svg"), ("sizes", (170, None)), ("ground", "dark")]:
        user.choose(getattr(dialog, choice), key)
    job = dialog.job
    user.press("Export…", dialog)
    later = launch()
    later.window.start()
    later.wait()
    dialog = opened(later)
    assert (dialog.kind.key, dialog.job.style, dialog.job.layout) == ("svg", job.style, job.layout)
    assert (job.style.dark, job.layout.width) == (True, 170)


@pytest.mark.parametrize(
    "kept", ["{", "[1]", '{"width": NaN, "dpi": 1e99, "palette": [], "dark": "no", "x": 1}']
)
def test_damaged_settings_give_way_to_the_usual_ones(user, kept):
    usual = opened(user).job
    user.dialog().reject()
    user.workspace.settings.setValue("export/picture", kept)
    job = opened(user).job
    assert (job.style, job.layout, job.dpi) == (usual.style, usual.layout, usual.dpi)


@pytest.mark.parametrize("item", ["Cut sheet", "All logs", "Sawing of this log"])
def test_the_preview_turns_to_the_last_page(user, item):
    preview = opened(user, item).preview
    first, count = preview.page.pixmap().toImage(), user.dialog().job.count
    preview.slider.setValue(count)
    user.wait()
    assert preview.number.text().endswith(f" {count} of {count}")
    assert preview.page.pixmap().toImage() != first


def test_a_printout_is_outlines_and_holds_no_image(user, tmp_path):
    user.menu("File", "Print this view")
    dialog = user.dialog(QPrintPreviewDialog)
    dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
    dialog.findChild(QPrintPreviewWidget).print_()
    (page,) = pypdf.PdfReader(tmp_path / "printed.pdf").pages
    assert not page.images
    assert len(page.get_contents().get_data()) > 50_000


def test_all_logs_are_exported_at_once(user, tmp_path):
    export(user, "All logs", tmp_path / "log.svg")
    assert len(list(tmp_path.glob("log-*.svg"))) == len(user.plan.logs)


def test_the_cut_sheet_the_template_and_the_playback(user, tmp_path):
    export(user, "Cut sheet", tmp_path / "sheet.pdf")
    assert len(pypdf.PdfReader(user.file).pages) > len(user.plan.logs)
    export(user, "Template", tmp_path / "template.pdf")
    assert len(pypdf.PdfReader(user.file).pages) >= 4
    user.click(user.window.view.bucking, 3)
    export(user, "Sawing of this log", tmp_path / "sawing.gif")
    with Image.open(user.file) as gif:
        assert gif.n_frames == len(steps_of(user.plan, user.plan.logs[3]))


def test_data_is_exported_by_its_extension(user, tmp_path):
    for kind in ("json", "xlsx", "doc"):
        user.file = tmp_path / f"plan.{kind}"
        user.menu("File", "Export", "Data")
    assert ".doc" in user.complaint()
    assert sorted(file.suffix for file in tmp_path.glob("plan*")) == [".json", ".xlsx"]
    assert json.loads((tmp_path / "plan.json").read_text())["value"] == pytest.approx(
        user.plan.value
    )
    boards = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Boards"]
    assert boards.max_row == len(user.plan.boards) + 1


def test_a_failed_export_says_why(user, tmp_path):
    export(user, "The whole plan", tmp_path / "no-folder" / "plan.png")
    assert "plan.png" in user.complaint()


def test_printing_shows_a_preview(user):
    user.menu("File", "Print this view")
    preview = user.dialog(QPrintPreviewDialog).findChild(QPrintPreviewWidget)
    user.until(lambda: preview.pageCount() == 1)


@pytest.mark.parametrize("sides", [("3 m", "3 m"), ("3 m", "50"), ("50", "3 m"), ("50", "50")])
def test_the_largest_and_smallest_pictures_have_a_preview_and_print(user, sides):
    user.menu("File", "Export", "This view")
    dialog = user.dialog()
    for field, text in zip(dialog.sides, sides, strict=True):
        field.setText(text)
        field.commit()
    user.wait()
    assert 0 < dialog.preview.page.pixmap().width() <= dialog.preview.width()
    user.press("Print…", dialog)
    assert user.dialog(QPrintPreviewDialog)


def test_too_many_pixels_are_refused_before_a_file_is_chosen(user, tmp_path):
    user.file = tmp_path / "wall"
    user.menu("File", "Export", "This view")
    dialog = user.dialog()
    for field in dialog.sides:
        field.setText("3 m")
    user.press("Export…", dialog)
    assert "the limit is 100 million" in user.dialog().error.text()
    user.choose(dialog.kind, "svg")
    user.press("Export…", dialog)
    assert [file.name for file in tmp_path.glob("wall*")] == ["wall.svg"]


def test_an_unfinished_shape_is_not_exported(user):
    user.window.show_view("plates")
    view = user.window.view
    user.choose(view.stock, False)
    user.press("Draw anew")
    for how in ("export", "copy", "print", "data"):
        user.window.output(how)
        assert "not finished" in user.complaint()


def test_a_shape_that_is_still_being_cut_is_copied_once_it_is(user):
    user.workspace.document.change("open a shape", panel=example_shape())
    user.window.show_view("plates")
    user.window.view.canvas._output("copy")
    user.wait()
    assert QApplication.clipboard().image().width() > 500


@pytest.mark.parametrize("kind", ["xlsx", "csv", "dxf", "json"])
def test_a_full_disk_is_named(user, tmp_path, monkeypatch, kind):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    user.file = tmp_path / f"plan.{kind}"
    user.menu("File", "Export", "Data")
    assert f"plan.{kind}: the file could not be written: no space" in user.complaint()
