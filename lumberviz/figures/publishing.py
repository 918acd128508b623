"""An export's scenes and its files, for the window and the command line alike."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from lumberviz.figures.choices import Layout
from lumberviz.figures.fitting import Fit, best_fit, fitted
from lumberviz.figures.scene.rendering import rendered
from lumberviz.figures.scene.shapes import Picture, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.subjects import Paged, Series, Subject
from lumberviz.files.disk import FilePath, write_bytes


@dataclass(frozen=True)
class Publication:
    """What to make, and how. A document has `paper`, and a picture has a `layout`."""

    subject: Subject
    style: Style
    layout: Layout = field(default_factory=Layout)
    dpi: float = 200
    paper: str = "a4"

    @property
    def pace(self) -> int:
        """How many milliseconds a frame lasts, or 0 if it is no animation."""
        return self.subject.pace if isinstance(self.subject, Series) else 0

    @property
    def count(self) -> int:
        """How many pages, pictures or frames there are. A document is laid out to learn it."""
        return self.count_up_to(sys.maxsize)

    def count_up_to(self, most: int, progress: Callable[[float], object] = float) -> int:
        """Lay out a document as far as so many pages, and say how many there now are."""
        if not isinstance(self.subject, Paged):
            return len(self._pictures)
        laid, rest = self._pages
        for page in islice(rest, max(most - len(laid), 0)):
            laid.append(page)
            progress(0)
        return len(laid)

    def scene(self, index: int) -> Scene:
        """One page, picture or frame."""
        if isinstance(self.subject, Paged):
            self.count_up_to(index + 1 if index >= 0 else sys.maxsize)
            return self._pages[0][index]
        picture, layout = self._pictures[index], self.layout
        if layout.title and self.count > 1 and not self.pace:
            layout = layout._replace(title=f"{layout.title} ({index + 1} of {self.count})")
        fit = self._fit_of_frames if self.pace else best_fit([picture], self.style, layout)
        return fitted(picture, fit, self.style, layout)

    def scenes(self, progress: Callable[[float], object] = float) -> Iterator[Scene]:
        """All of them, one by one. `progress` hears of the share that is done."""
        for index in range(self.count_up_to(sys.maxsize, progress)):
            progress(index / self.count)
            yield self.scene(index)

    def write(self, path: FilePath, kind: str, progress: Callable[[float], object] = float) -> str:
        """Write a file of `kind`, or a numbered one for each of a series. Say what was written."""
        if not isinstance(self.subject, Series) or self.pace:
            write_bytes(path, rendered(self.scenes(progress), kind, self.dpi, self.pace))
            return str(path)
        file = Path(path)
        for number, scene in enumerate(self.scenes(progress), 1):
            write_bytes(file.with_stem(f"{file.stem}-{number}"), rendered([scene], kind, self.dpi))
        return f"{file.with_stem(f'{file.stem}-1')} and the logs after it"

    @cached_property
    def _pages(self) -> tuple[list[Scene], Iterator[Scene]]:
        """Those that are laid out, and the rest."""
        assert isinstance(self.subject, Paged)
        words = {"title": self.layout.title, "caption": self.layout.caption}
        taken = words if self.subject.takes_words else {}
        return [], iter(self.subject.pages(self.style, self.paper, **taken))

    @property
    def _pictures(self) -> list[Picture]:
        if isinstance(self.subject, Series):
            return list(self.subject.pictures)
        return [self.subject] if isinstance(self.subject, Picture) else []

    @cached_property
    def _fit_of_frames(self) -> Fit:
        frames = self._pictures
        return best_fit([frames[0], frames[len(frames) // 2], frames[-1]], self.style, self.layout)
