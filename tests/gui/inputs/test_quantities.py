def place(user, key):
    keys = [column.key for column in user.window.products.table.grid.columns]
    return keys.index(key) if key in keys else None


def test_quantities_are_typed_under_more_columns_and_then_stay_in_sight(user):
    user.window.show_view("products")
    tab = user.window.products
    assert place(user, "wanted") is None
    tab.more.click()
    wanted = place(user, "wanted")
    user.edit(tab.table, 0, wanted, "1,200")
    assert (user.project.products[0].wanted, place(user, "wanted")) == (1200, wanted)
    tab.more.click()
    user.edit(tab.table, 0, place(user, "most"), "5")
    assert "1,200 are wanted, but the most is 5" in tab.table.error.text()
    user.edit(tab.table, 1, place(user, "wanted"), "2.5")
    assert "not a whole number" in tab.table.error.text()
    assert [(p.wanted, p.most) for p in user.project.products[:2]] == [(1200, None), (None, None)]


def test_a_stems_own_plan_says_that_it_ignores_quantities(user):
    user.window.show_view("products")
    assert "Quantities" not in user.window.results.rules.text()
    user.window.products.more.click()
    user.edit(user.window.products.table, 0, place(user, "wanted"), "3")
    user.wait()
    assert "Quantities are not used" in user.window.results.rules.text()
