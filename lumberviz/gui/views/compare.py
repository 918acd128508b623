"""The Compare view: a kept plan beside the present one, or all the sawing methods."""

from __future__ import annotations

from functools import partial

from lumberviz.figures.pictures import comparison_picture
from lumberviz.gui.bench import Bench
from lumberviz.gui.canvas import notice
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets import STRETCH, button, column, row
from lumberviz.model.plan import Plan
from lumberviz.model.rules import METHODS

_NAMES = {**METHODS, "fixed": "Fixed spacing: as Faaland and Briggs saw"}
_ADVICE = (
    "Keep this plan, then change the stem, a price or a rule to see both plans and their "
    "difference. Or compare all the sawing methods."
)


class CompareView(View):
    """`kept` outlives edits, and other projects too."""

    title = "Compare"

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self.kept: Plan | None = None
        self.by_method: dict[str, Plan] = {}
        self.keep_button = button("Keep this plan", self.keep)
        self.methods = button("Compare all methods", self.refresh)
        self.methods.setCheckable(True)
        column(self, row(self.keep_button, self.methods, STRETCH), self.canvas)

    def keep(self) -> None:
        """Keep the present plan."""
        if plan := self.bench.finished_plan():
            self.kept = plan
            self.methods.setChecked(False)
            self.bench.told.emit("The plan is kept. Change anything, and see both under Compare.")
            self.refresh()

    def compare_methods(self) -> None:
        """Show all the methods."""
        self.methods.setChecked(True)
        self.refresh()

    def follow(self) -> None:
        if not self.methods.isChecked():
            self.forget()
            if self.kept and self.solution.plan:
                self.canvas.show_picture(
                    comparison_picture({"Kept": self.kept, "Now": self.solution.plan}, "Kept")
                )
            else:
                self.canvas.show_picture(self.why_no_plan() if self.kept else notice(_ADVICE))
        elif plan := self.plan:
            question = plan.stem, plan.products, plan.rules
            if self.study(
                question,
                "Comparing",
                lambda study: study.methods(plan),
                partial(setattr, self, "by_method"),
            ):
                plans = {_NAMES[method]: own for method, own in self.by_method.items()}
                self.canvas.show_picture(comparison_picture(plans, _NAMES[plan.rules.method]))
