import pytest
from PySide6.QtWidgets import QLabel, QLineEdit


def test_roundwood_is_typed_and_shown_in_the_users_units(user):
    user.type("roundwood", "40")
    user.choose("units", True)
    assert user.project.rules.roundwood == 40
    assert user.window.findChild(QLineEdit, "roundwood").text() == "1.1327"
    assert "Roundwood, per ft³" in [label.text() for label in user.window.findChildren(QLabel)]
    user.type("roundwood", "2")
    assert user.project.rules.roundwood == pytest.approx(2 * 35.314667)
