"""The What if view: the stem's value against the kerf, the grid, or one product's price."""

from functools import partial

from PySide6.QtCore import Qt, Signal

from lumberviz.figures.scene.charts import draw_curve
from lumberviz.figures.scene.shapes import Picture
from lumberviz.gui.canvas import notice
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.pinning import unpinned_note
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, column, row
from lumberviz.model.species import products_of_species
from lumberviz.reports.curves import Curve
from lumberviz.studies import whatif
from lumberviz.studies.study import Study

_CHARTS = {"kerf": "the kerf", "grid": "the grid width", "price": "the price of"}


class WhatIfView(View):
    """Each point is a whole solve, without pins."""

    title = "What if"
    _grown = Signal(object, object)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.curve: Curve | None = None
        self.chart = Choice(_CHARTS, lambda _: self.refresh())
        self.product = Choice({}, lambda _: self.refresh())
        self.product.setMaximumWidth(320)
        self.note = Note()
        self._grown.connect(self._show_so_far, Qt.ConnectionType.QueuedConnection)
        column(
            self, row("Value against", self.chart, self.product, STRETCH), self.note, self.canvas
        )

    def totals(self) -> None:
        """A curve is many plans, and marks the present one itself."""

    def follow(self) -> None:
        self.note.say(unpinned_note(self.workspace))
        self.product.setVisible(self.chart.key == "price")
        plan, units = self.plan, self.workspace.units
        if plan is None:
            return
        used = {board.product for board in plan.boards}
        own = set(products_of_species(plan.products, plan.stem.species))
        self.product.offer(
            {
                i: p.name + " (left out)" * (p not in used)
                for i, p in enumerate(plan.products)
                if p in own
            }
        )
        chart, index = self.chart.key, self.product.key
        if chart == "price" and index is None:
            self.canvas.show_picture(
                notice(
                    "The price list has nothing for this stem."
                    if plan.products
                    else "The price list is empty."
                )
            )
            return

        def work(study: Study) -> Curve:
            if chart == "price":
                return whatif.price_curve(study, plan, index, units)
            if chart == "grid":
                return whatif.grid_curve(study, plan, units)
            return whatif.kerf_curve(study, plan, units, partial(self._grown.emit, question))

        question = plan.stem, plan.products, plan.rules, units, chart, index
        if self.study(question, "Solving", work, partial(setattr, self, "curve")) and self.curve:
            self._show(self.curve)

    def _show_so_far(self, question: object, curve: Curve) -> None:
        if self.worker.busy and question == self._asked:
            self._show(curve)

    def _show(self, curve: Curve) -> None:
        self.canvas.show_picture(Picture("what-if", (640, 420), partial(draw_curve, curve=curve)))
