from dataclasses import replace

from lumberviz.model.book import BookRange
from lumberviz.model.products import Product
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree

POST = Product("post", 100, 100, 2000, 10)


def posts(user, *trees, **changes):
    rules = replace(user.project.rules, min_top=180)
    trees = trees or (Tree("pole", Stem((0, 2000), (150, 150))),)
    user.workspace.document.change("posts", trees=trees, products=(POST,), rules=rules, **changes)


def test_the_book_says_why_a_diameter_is_left_and_what_that_costs(user):
    posts(user, book=BookRange(2000, 160, 190, 30))
    user.menu("View", "Pattern book")
    view, results = user.window.view, user.window.results
    assert "least top of 180 mm" in view.table.table.rows[0][-1]
    for row, cost in [(0, "The mill's limits cost €10.00."), (1, "")]:
        view.table.selectRow(row)
        user.qtbot.waitUntil(lambda: results.costs.current, timeout=20_000)
        assert results.costs.found[0] is view.book.plans[row]
        assert results.cost.text() == cost
    view.table.selectRow(0)
    assert results.costs.found, "the old costs stay until the new ones come, so no tab jumps"
    user.choose(view.bins, 1)
    assert "least top of 180 mm" in view.faults.text()


def test_classes_cost_the_limits_when_asked(user):
    posts(user, book=BookRange(2000, 160, 190, 30))
    user.menu("View", "Pattern book")
    view = user.window.view
    assert not view.costing.isVisible()
    user.choose(view.bins, 1)
    assert "Least top" not in view.about.text()
    view.costing.click()
    user.wait()
    assert view.about.text().endswith("Least top 180 mm: about €10.00.")
    user.workspace.document.change("rules", rules=replace(user.project.rules, min_top=100))
    user.wait()
    assert view.about.text().endswith("was found to gain nothing.")


def test_all_trees_costs_the_limits_when_asked_and_says_what_is_left(user):
    thin, stout = Stem((0, 6000), (220, 160)), Stem((0, 2000), (190, 190))
    posts(user, Tree("stout", stout), Tree("thin", thin, count=3))
    user.menu("Stem", "Solve all trees")
    view = user.window.view
    assert "Limits cost" not in view.table.table.header
    view.costing.click()
    user.wait()
    column = view.table.table.header.index("Limits cost")
    assert [row[column] for row in view.table.table.rows] == ["€0.00", "€30.00", "€30.00"]
    assert view.chosen.text().startswith("thin: 4 m to 6 m is left: too thin")
    assert view.chosen.text().endswith("Least top 180 mm: €10.00.")
    header, *rows = view.result()
    assert [row[header.index("limits_cost")] for row in rows] == [0, 10, 30]
