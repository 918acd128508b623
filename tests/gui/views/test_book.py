from lumberviz.model.book import BookRange
from lumberviz.model.costs import LogPrice


def test_the_book_has_a_taper_classes_and_margins_and_results_follow_its_selection(user):
    user.workspace.document.change("book", book=BookRange(4900, 160, 240, 40))
    user.menu("View", "Pattern book")
    view, results = user.window.view, user.window.results
    user.type(view.fields["taper"], "10")
    user.wait()
    view.table.selectRow(1)
    assert results.plan.stem.diameters == view.own_plan()[0].stem.diameters == (249, 200)
    assert "Margin" not in results.figures.text()
    user.press("Log cost…", view)
    form = user.dialog()
    form.inputs[0].setText("12")
    form.inputs[1].key = "piece"
    form.accept()
    assert user.project.log_price == LogPrice(12)
    assert f"Margin {user.workspace.units.money(results.plan.value - 12)}" in results.figures.text()
    user.choose(view.bins, 2)
    user.wait()
    assert view.about.text().startswith("2 classes lose")
    assert results.plan.pattern == "Class 2"
    user.menu("Edit", "Undo")
    assert len(view.book.plans) == 3


def test_the_pattern_column_keeps_the_spare_room_when_margins_come_in(user):
    user.workspace.document.change("book", book=BookRange(4900, 160, 160, 40))
    user.menu("View", "Pattern book")
    user.workspace.document.change("cost", log_price=LogPrice(12))
    user.wait()
    header = user.window.view.table.horizontalHeader()
    stretched = [header.sectionResizeMode(n) == header.ResizeMode.Stretch for n in range(7)]
    assert stretched == [False] * 6 + [True]
