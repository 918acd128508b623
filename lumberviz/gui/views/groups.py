"""Every view, under its key, in the groups and the order of the tabs."""

from lumberviz.gui.views.book import BookView
from lumberviz.gui.views.compare import CompareView
from lumberviz.gui.views.draw import DrawView
from lumberviz.gui.views.exercise import ExerciseView
from lumberviz.gui.views.game import GameView
from lumberviz.gui.views.lesson import LessonView
from lumberviz.gui.views.order import OrderView
from lumberviz.gui.views.paper import PaperView
from lumberviz.gui.views.plan import PlanView
from lumberviz.gui.views.plates import PlatesView
from lumberviz.gui.views.steps import StepsView
from lumberviz.gui.views.trees import TreesView
from lumberviz.gui.views.view import View
from lumberviz.gui.views.whatif import WhatIfView
from lumberviz.gui.views.whole import WholeView

# The views that can show a log as the order saws it.
OF_A_LOG = "plan", "whole", "draw", "steps"
# A group is known by its name and the name of its icon.
GROUPS: dict[tuple[str, str], dict[str, type[View]]] = {
    ("Planning", "saw-blade"): {
        "plan": PlanView,
        "whole": WholeView,
        "draw": DrawView,
        "steps": StepsView,
        "order": OrderView,
    },
    ("Analysis", "chart-line"): {
        "compare": CompareView,
        "what if": WhatIfView,
        "book": BookView,
        "trees": TreesView,
        "plates": PlatesView,
    },
    ("Teaching", "school-outline"): {
        "lesson": LessonView,
        "game": GameView,
        "exercise": ExerciseView,
        "paper": PaperView,
    },
}
