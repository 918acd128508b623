"""Opens the installed window, and waits for it to show a solved example."""

import sys

from PySide6.QtCore import QTimer

import lumberviz
from lumberviz.files.examples import EXAMPLES, example_shape
from lumberviz.gui.application import Application
from lumberviz.gui.launch import check_system
from lumberviz.gui.menus import new_window

assert "site-packages" in lumberviz.__file__, lumberviz.__file__
assert all(example.load().products for example in EXAMPLES)
assert all(example.as_log().load().tree.stem for example in EXAMPLES)
assert example_shape().pieces
check_system()
app = Application()
window = new_window()
solution = window.workspace.solution
solution.worker.busy_changed.connect(
    lambda: solution.worker.busy or QTimer.singleShot(200, window.close)
)
window.show_welcome()
window.show()
QTimer.singleShot(0, window.start)
app.exec()
assert not window.windowIcon().pixmap(32).isNull()
print(f"The installed window, on {app.platformName()}, shows {solution.plan} {solution.error}")
sys.exit(0 if solution.plan and solution.plan.logs else 1)
