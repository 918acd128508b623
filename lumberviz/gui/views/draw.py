"""The My pattern view."""

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import column


class DrawView(View):
    """The user's own patterns, laid on the selected log."""

    title = "My pattern"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        column(self, self.canvas)

    def follow(self) -> None:
        self.canvas.show_picture(self.why_no_plan())
