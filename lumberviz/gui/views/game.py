"""The Beat the optimiser view: a student bucks a stem or saws a log, with the answer hidden."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

from lumberviz.figures.game import marks_picture
from lumberviz.figures.game_log import log_marks_picture
from lumberviz.figures.scene.shapes import Picture
from lumberviz.gui.canvas import notice
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.game_rounds import LogRound, StemRound
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Choice, Field, button, column, finish_typing, row
from lumberviz.gui.widgets.switcher import Pages
from lumberviz.model.dealing import deal_log, deal_stem, parse_seed
from lumberviz.model.outcomes import LogMarks, Marks
from lumberviz.model.patterns.own_plan import logs_to_saw
from lumberviz.model.plan import Plan
from lumberviz.studies.marking import mark, mark_log
from lumberviz.studies.study import Study

_SEED_TIP = "Everyone who types the same number gets the same wood and the same prices."
# A new deal has a number that is easy to call out.
_FRESH = range(1, 10_000)


@lru_cache(maxsize=4)
def _dealt(log: bool, seed: int, inches: bool) -> Plan:
    return (deal_log if log else deal_stem)(seed, inches)


class GameView(View):
    """Nothing that is dealt or cut here is part of the project."""

    title = "Beat the optimiser"
    hides_answer = alone = True
    of_plan = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.marks: Marks | LogMarks | None = None
        self.seed, self._scoring = 1, False
        self.stem, self.log, self._pages = StemRound(workspace), LogRound(workspace), Pages()
        self.rounds = Choice({"stem": "Buck a stem", "log": "Saw a log"}, lambda _: self._play())
        self.source = Choice({"dealt": "Deal", "own": "Your own"}, lambda _: self._play())
        self.number = Field(self._type_seed, _SEED_TIP, 7)
        for widget, name in (self.rounds, "Round"), (self.source, "Wood"), (self.number, "Deal"):
            widget.setAccessibleName(name)
        self.number.setMaximumWidth(self.number.sizeHint().width() * 3 // 2)
        self.fresh = button("&New deal", self._deal_afresh)
        self.undo = button("Take &back", self._take_back)
        self.again = button("Start a&gain", self._start_again)
        self.score = button("Sco&re", self._score)
        for page in (self.canvas, self.stem, self.log):
            self._pages.addWidget(page)
        tools = self.rounds, self.source, self.number, self.fresh
        top = row(*tools, STRETCH, self.undo, self.again, self.score)
        column(self, top, self._pages).setStretch(1, 1)
        self.stem.changed.connect(self._play)
        self.log.changed.connect(self._play)
        workspace.document.opened.connect(self._play)
        self.setFocusProxy(self.rounds)

    @property
    def round(self) -> StemRound | LogRound:
        """The round that is chosen."""
        return self.log if self.rounds.key == "log" else self.stem

    def subject(self) -> Picture:
        playing = self._pages.currentWidget() is self.round
        return self.round.subject() if playing else self.canvas.subject()

    def result(self) -> Plan | None:
        if not (self.marks and self._scoring):
            return None
        if isinstance(self.marks, Marks):
            return self.marks.own
        log = self.marks.own.log
        return replace(self.marks.plan, logs=(log,) if log.boards else ())

    def follow(self) -> None:
        self.of_plan, sawing = self.source.key == "own", self.round is self.log
        self.number.show_value(str(self.seed))
        self.number.setVisible(not self.of_plan)
        self.score.setText("Ca&rry on" if self._scoring else "Sco&re")
        plan = (
            self.plan if self.of_plan else _dealt(sawing, self.seed, self.workspace.units.imperial)
        )
        logs = logs_to_saw(plan) if plan else ()
        playable = plan is not None and bool(logs or not sawing)
        for widget in (self.undo, self.again, self.score):
            widget.setEnabled(playable)
        if not (plan and playable):
            self._pages.setCurrentWidget(self.canvas)
            self.canvas.show_picture(self.why_no_plan())
            return
        name = "" if self.of_plan else plan.stem.name
        if sawing:
            index = self.solution.selected if self.of_plan else 0
            name = f"Log {index + 1}" if self.of_plan else name
            self.log.play(plan, logs[index], name)
            pattern, log = self.log.attempts.latest, logs[index]
            self._show(
                (plan, log, pattern), lambda study: mark_log(study, plan, log, pattern), name
            )
        else:
            self.stem.play(plan, name)
            cuts = self.stem.attempts.latest
            self._show((plan, cuts), lambda study: mark(study, plan, cuts), name)

    def _show(self, question: object, work: Callable[[Study], Marks | LogMarks], name: str) -> None:
        """The round, or its marks."""
        self._pages.setCurrentWidget(self.canvas if self._scoring else self.round)
        if not self._scoring:
            self.forget()
            self.canvas.show_picture(notice("Marking…"))
        elif self.study(question, "Marking", work, partial(setattr, self, "marks")):
            if isinstance(self.marks, Marks):
                self.canvas.show_picture(marks_picture(self.marks, name=name))
            elif self.marks:
                self.canvas.show_picture(log_marks_picture(self.marks, name=name))

    def _play(self) -> None:
        self._scoring = False
        self.refresh()

    def _score(self) -> None:
        finish_typing()
        self._scoring = not self._scoring
        self.refresh()

    def _take_back(self) -> None:
        del self.round.attempts.steps[-1:]
        self._play()

    def _start_again(self) -> None:
        self.round.attempts.start_again()
        self._play()

    def _deal(self, seed: int) -> None:
        self.seed, self.source.key = seed, "dealt"
        self._play()

    def _type_seed(self, text: str) -> None:
        self._deal(parse_seed(text))

    def _deal_afresh(self) -> None:
        self._deal(random.choice([seed for seed in _FRESH if seed != self.seed]))
