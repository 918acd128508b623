"""The Compare view: a kept plan beside the present one, or all the sawing methods."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from lumberviz.figures.pictures import comparison_picture
from lumberviz.gui.canvas import notice
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.pinning import unpinned_note
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Note, button, column, row
from lumberviz.model.plan import Plan
from lumberviz.model.rules import RULES
from lumberviz.studies.comparison import by_method

_NAMES = {**RULES["method"].choices, "fixed": "Fixed spacing"}
_NOTES = {_NAMES["fixed"]: "All flitches of one thickness, as in Faaland and Briggs (1984)."}
_ADVICE = (
    "Keep this plan, then change the stem, a price or a rule to see both plans and their "
    "difference. Or compare all the sawing methods."
)


class CompareView(View):
    """`kept` outlives edits, and other projects too if their currency is the same."""

    title = "Compare"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.kept: Plan | None = None
        self.by_method: dict[str, Plan] = {}
        self.keep_button = button("Keep this plan", self.keep)
        self.methods, self.note = QCheckBox("Compare all methods"), Note()
        self.methods.clicked.connect(self.refresh)
        self._currency = ""
        column(self, row(self.keep_button, self.methods, STRETCH), self.note, self.canvas)
        workspace.document.opened.connect(self._drop_foreign)

    def keep(self) -> None:
        """Keep the present plan, once it is final."""
        self.workspace.with_final_plan("keeping the plan", self._keep)

    def _keep(self, plan: Plan) -> None:
        self.kept, self._currency = plan, self.workspace.units.currency
        self.methods.setChecked(False)
        self.workspace.told.emit("The plan is kept. Change anything, and see both under Compare.")
        self.refresh()

    def compare_methods(self) -> None:
        """Show all the methods."""
        self.methods.setChecked(True)
        self.refresh()

    def _drop_foreign(self) -> None:
        if self.workspace.project.units.currency != self._currency:
            self.kept = None

    def follow(self) -> None:
        self.note.say(unpinned_note(self.workspace) * self.methods.isChecked())
        if not self.methods.isChecked():
            self.forget()
            if self.kept and self.solution.plan:
                now, name = self.solution.plan, self.kept.stem.name
                kept = f"Kept: {name}" if name and name != now.stem.name else "Kept"
                self.canvas.show_picture(comparison_picture({kept: self.kept, "Now": now}, kept))
            else:
                self.canvas.show_picture(self.why_no_plan() if self.kept else notice(_ADVICE))
        elif plan := self.plan:
            question = plan.stem, plan.products, plan.rules
            if self.study(
                question,
                "Comparing",
                lambda study: by_method(study, plan),
                partial(setattr, self, "by_method"),
            ):
                plans = {_NAMES[method]: own for method, own in self.by_method.items()}
                self.canvas.show_picture(
                    comparison_picture(plans, _NAMES[plan.rules.method], _NOTES)
                )
