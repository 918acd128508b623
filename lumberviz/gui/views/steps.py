"""The Cut steps view: a log's cuts in order, each lit in the picture, and their playback."""

from lumberviz.figures.playback import playback_picture
from lumberviz.gui.io import exportable
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, as_tip, button, column, row, split
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.gui.widgets.player import Player
from lumberviz.reports.instructions import how_to_read, instructions

_KEY = "Seen from the small end. Set is the height of the blade's lower edge above the bed."


class StepsView(View):
    """Follows the selected log."""

    title = "Cut steps"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.logs, self.player = Choice({}, self.solution.select), Player()
        self.table, self._key, self._log = TextTable(texts=(2,)), Note(_KEY), -1
        self.table.setSelectionMode(TextTable.SelectionMode.SingleSelection)
        halves = split("steps", {self.canvas: 740, self.table: 260}, stacked=True)
        buttons = [
            button(
                "Cut sheet…",
                lambda: exportable.export_cut_sheet(workspace),
                "A PDF with a page for each log",
                "clipboard-list-outline",
            ),
            button(
                "Template…",
                lambda: exportable.export_template(workspace),
                "This log's small end at full size",
                "ruler-square",
            ),
            button(
                "GIF…",
                lambda: exportable.export_playback(workspace),
                "This log's sawing as an animation",
                "filmstrip",
            ),
        ]
        column(self, row(self.logs, STRETCH, *buttons), halves, self.player, self._key).setStretch(
            1, 1
        )
        self.player.moved.connect(self.refresh)
        # What can be selected can be copied, and only a final plan is to leave the window.
        self.solution.state_changed.connect(lambda: self.table.setEnabled(self.solution.ready))
        self.canvas.stepped.connect(self.player.step)
        self.table.selectionModel().currentRowChanged.connect(self._choose)

    def follow(self) -> None:
        plan, log, units = self.solution.plan, self.solution.log, self.workspace.units
        self.logs.offer({i: f"Log {i + 1}" for i in range(len(plan.logs) if plan else 0)})
        self.logs.key = self.solution.selected
        self.logs.setVisible(self.logs.count() > 1)
        # The picture says what to do too, and in a presentation it needs the room.
        self.table.setVisible(self.workspace.zoom == 1)
        lines = instructions(plan, log, units) if plan and log else []
        rows = [[str(x.step.number), x.setting, f"{x.before} {x.text}".strip()] for x in lines]
        self.table.fill([["Cut", f"Set, {units.across}", "What to do"], *rows])
        self.player.set_frames(len(lines), 0 if self._log != self.solution.selected else None)
        self._log = self.solution.selected
        self._key.setToolTip(as_tip(how_to_read(plan, units)) if plan else "")
        if plan and log:
            self.table.selectRow(self.player.frame)
            self.canvas.show_picture(playback_picture(plan, log, self.player.frame))
        else:
            self.canvas.show_picture(self.why_no_plan())

    def _choose(self) -> None:
        if self.table.currentIndex().isValid():
            self.player.slider.setValue(self.table.currentIndex().row())
