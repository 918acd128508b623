"""A question that a teacher sets on a project, and a student's answer to it."""

from dataclasses import dataclass

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.patterns.pattern import OwnPattern

WAYS = {"cuts": "Cutting the stem", "pattern": "Drawing a pattern", "number": "Typing a number"}
#: The parts of a project that a teacher may leave free.
PARTS = {"wood": "the wood", "products": "the products", "mill": "the mill", "rules": "the rules"}
LONGEST_NAME, LONGEST_QUESTION, QUESTION_LINES, MOST_CUTS = 80, 800, 8, 40


def _line(text: str, field: str) -> str:
    line = " ".join(text.split())
    if len(line) > LONGEST_NAME:
        raise InputError(f"a {field} has at most {LONGEST_NAME} characters", field=field)
    return line


def _number(value: object) -> float | None:
    if value is None:
        return None
    if abs(number := limits.number(value, "the answer")) > limits.PRICE:
        raise InputError(f"the answer {number:g} is beyond the limit of {limits.PRICE:,.0f}")
    return number


@dataclass(frozen=True)
class Exercise:
    """Students answer in one of the `WAYS`, and may change the `PARTS` that are `free`.

    A typed answer is right within `tolerance` percent of `number`, or without one, of the value of
    the best plan. While the answer is `hidden`, a student's window shows no plan.
    """

    title: str
    question: str
    way: str = "cuts"
    free: tuple[str, ...] = ()
    hidden: bool = True
    number: float | None = None
    tolerance: float = 1.0

    def __post_init__(self) -> None:
        title, question = _line(self.title, "title"), self.question.strip()
        if not (title and question):
            raise InputError(f"an exercise needs a {'question' if title else 'title'}")
        if len(question) > LONGEST_QUESTION or len(question.splitlines()) > QUESTION_LINES:
            raise InputError(
                f"a question has at most {LONGEST_QUESTION} characters and {QUESTION_LINES} lines"
            )
        for field, keys, known in (("way", [self.way], WAYS), ("free", self.free, PARTS)):
            if strange := [key for key in keys if key not in known]:
                raise InputError(f'{field} "{strange[0]}" is not one of {", ".join(known)}')
        if not 0 <= limits.number(self.tolerance, "tolerance") <= 100:
            raise InputError(f"tolerance {self.tolerance:g}% is not between 0% and 100%")
        object.__setattr__(self, "title", title)
        object.__setattr__(self, "question", question)
        object.__setattr__(self, "free", tuple(part for part in PARTS if part in self.free))
        object.__setattr__(self, "number", _number(self.number))


@dataclass(frozen=True)
class Answer:
    """A student's name, and the heights of their `cuts`, their `pattern` or their `number`."""

    name: str = ""
    cuts: tuple[float, ...] = ()
    pattern: OwnPattern | None = None
    number: float | None = None

    def __post_init__(self) -> None:
        if len(self.cuts) > MOST_CUTS:
            raise InputError(f"an answer has at most {MOST_CUTS} cuts")
        cuts = {limits.length(cut, "cut", limits.LENGTH) for cut in self.cuts}
        object.__setattr__(self, "name", _line(self.name, "name"))
        object.__setattr__(self, "cuts", tuple(sorted(cuts)))
        object.__setattr__(self, "number", _number(self.number))

    def is_given(self, way: str) -> bool:
        """Whether it answers in this way. A stem that is left whole counts once it has a name."""
        if way == "cuts":
            return bool(self.cuts or self.name)
        if way == "pattern":
            return bool(self.pattern and self.pattern.strips)
        return self.number is not None
