"""The window's cases. Without a screen they run offscreen, which spares them some work."""

from __future__ import annotations

import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from benchmarks.measuring import LIMIT_SECONDS, Figure, peak_megabytes, timed

if TYPE_CHECKING:
    from lumberviz.model.plan import Plan

_MOUSE_MS = 8
_SAMPLE = 12
_FIRST_SECONDS = 10.0


def _child(*arguments: str, first: bool = False) -> list[float]:
    """Run Python with settings of its own, and return the numbers that it prints.

    On a `first` start nothing is compiled or cached.
    """
    with TemporaryDirectory() as home:
        own = {**os.environ, "XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home}
        if first:
            own |= {"XDG_CACHE_HOME": home, "NUMBA_CACHE_DIR": home}
        if sys.platform == "linux" and "DISPLAY" not in own:
            own["QT_QPA_PLATFORM"] = "offscreen"
        command = [sys.executable, *arguments]
        done = subprocess.run(command, env=own, capture_output=True, text=True, timeout=300)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return [float(word) for word in done.stdout.split()] if arguments[-1] != "--help" else []


def asking_for_help() -> Figure:
    """`lumberviz --help`."""
    return Figure(timed(lambda: len(_child("-m", "lumberviz", "--help"))).seconds)


def starting() -> Figure:
    """From the command to the first frame that shows a solved plan."""
    runs = []
    for _ in range(5):
        start = time.time()
        painted, megabytes = _child("-m", __name__, "0")
        runs.append(painted - start)
    return Figure(statistics.median(runs), megabytes=megabytes)


def starting_first() -> Figure:
    """From the command to the first frame that shows a draft, while the solver is compiled."""
    start = time.time()
    painted, stall, closed = _child("-m", __name__, str(_FIRST_SECONDS), "first", first=True)
    note = f"the window answers within {stall:.2f} s, and closes in {time.time() - closed:.2f} s"
    return Figure(painted - start, note=note)


def dragging(seconds: float, how: str = "drag") -> Figure:
    """The time of a frame in which both the bucking plan and the section show a new plan.

    The point gives `sweep`, or else a diameter. With the name of a method, short boards are sawn.
    The section is of the butt log, or with `watch` of the log at the point, which changes more.
    """
    frames, work, halfway, *shares, megabytes = _child("-m", __name__, str(seconds), how)
    if not frames:
        return Figure(seconds, note="no plan came in the drag", megabytes=megabytes, stopped=True)
    note = f"{frames / seconds:.1f} frames a second; {work / frames * 1000:.0f} ms of CPU in each; "
    note += f"{halfway:.0f} MB halfway; " + (
        f"{len(shares)} frames have a median {statistics.median(shares):.1%} of their final value, "
        f"and at worst {min(shares):.1%}"
        if shares
        else "the final value is over the limit"
    )
    return Figure(seconds / frames, note=note, megabytes=megabytes)


def turning(seconds: float) -> Figure:
    """The time of a frame in which the exploded log is seen from a new side."""
    frames, megabytes = _child("-m", __name__, str(seconds), "turn")
    note = f"{frames / seconds:.0f} frames a second"
    return Figure(seconds / frames, note=note, megabytes=megabytes)


def drawing(seconds: float) -> Figure:
    """The time of a frame in which a saw line has moved, and the pattern is priced afresh."""
    frames, work, megabytes = _child("-m", __name__, str(seconds), "draw")
    note = f"{frames / seconds:.0f} frames a second; {work / frames * 1000:.0f} ms of CPU in each"
    return Figure(seconds / frames, note=note, megabytes=megabytes)


def _shares(drafts: Iterable[Plan]) -> list[float]:
    """The share of its final value that each draft has, for those that are solved in the limit."""
    from lumberviz.model.errors import Cancelled
    from lumberviz.solver.planner import make_plan

    shares, due = [], time.perf_counter() + LIMIT_SECONDS
    with suppress(Cancelled):
        for draft in drafts:
            given = draft.stem, draft.products, draft.rules
            final = make_plan(*given, cancelled=lambda: time.perf_counter() > due, prove=False)
            shares.append(draft.value / final.value)
    return shares


def _run(seconds: float, how: str = "drag") -> None:
    """Start the program as its command does, and move the mouse for so many seconds."""
    from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
    from PySide6.QtGui import QMouseEvent, QPaintEvent
    from PySide6.QtWidgets import QApplication

    from lumberviz.cli.main import main
    from lumberviz.figures.taper import Handle
    from lumberviz.gui.canvas import Canvas
    from lumberviz.gui.views.plan import PlanView
    from lumberviz.gui.window import Window
    from lumberviz.model.methods import METHODS
    from lumberviz.model.patterns.drawn_lines import Line
    from lumberviz.model.plan import Plan

    paint, frames = Canvas.paintEvent, 0
    shown: dict[str, object] = {}
    sample: dict[int, Plan] = {}

    def finish(*numbers: float) -> None:
        print(*numbers, peak_megabytes(), flush=True)
        os._exit(0)

    def painted(canvas: Canvas, event: QPaintEvent) -> None:
        nonlocal frames
        paint(canvas, event)
        window, name = canvas.window(), canvas.accessibleName()
        assert isinstance(window, Window)
        plan = window.workspace.solution.plan
        if name in ("Plan", "Bucking plan") and plan:
            shown[name] = canvas.picture
            view = window.views["plan"]
            assert isinstance(view, PlanView)
            both = all(
                shown.get(c.accessibleName()) is c.picture for c in (view.canvas, view.bucking)
            )
            if both and shown.get("plan") is not plan:
                shown["plan"] = plan
                frames += 1
                if "hand" not in shown:
                    shown["hand"] = how
                    hand = {"turn": turn, "draw": draw, "first": wait}.get(how, drag)
                    hand(window) if seconds else finish(time.time())
        elif name in ("Whole log", "My pattern") and shown.get(name) is not canvas.picture:
            shown[name] = canvas.picture
            frames += 1

    def send(canvas: Canvas, kind: QEvent.Type, to: QPointF) -> None:
        left = Qt.MouseButton.LeftButton
        event = QMouseEvent(kind, to, to, left, left, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(canvas, event)

    def wait(window: Window) -> None:
        painted = last = time.time()
        stall = 0.0

        def tick() -> None:
            nonlocal last, stall
            now = time.time()
            last, stall = now, max(stall, now - last)
            if now > painted + seconds:
                clock.stop()
                print(painted, stall, now, flush=True)
                window.close()

        clock = QTimer(window, interval=_MOUSE_MS)
        clock.timeout.connect(tick)
        clock.start()

    def turn(window: Window) -> None:
        canvas, begun = window.views["whole"].canvas, time.perf_counter()

        def move() -> None:
            now = time.perf_counter() - begun
            if now > seconds:
                finish(frames - 1)
            window.show_view("whole")
            send(canvas, QEvent.Type.MouseMove, QPointF(250 * now, 80 * math.sin(2 * now)))

        send(canvas, QEvent.Type.MouseButtonPress, QPointF())
        mouse = QTimer(window, interval=_MOUSE_MS)
        mouse.timeout.connect(move)
        mouse.start()

    def draw(window: Window) -> None:
        canvas, place, begun, worked = window.views["draw"].canvas, QPointF(), 0.0, 0.0

        def move() -> None:
            nonlocal frames, place, begun, worked
            if begun:
                now = time.perf_counter() - begun
                if now > seconds:
                    finish(frames, time.process_time() - worked)
                send(canvas, QEvent.Type.MouseMove, place + QPointF(70 * math.sin(20 * now), 0))
            elif not canvas.isVisible():
                window.show_view("draw")
            elif lines := [spot for spot in canvas.scene.spots if isinstance(spot[1], Line)]:
                box, _ = min(lines, key=lambda spot: (spot[1].cant is not None, abs(spot[1].at)))
                place = QPointF(*box.middle) * canvas.pixels_per_point
                send(canvas, QEvent.Type.MouseButtonPress, place)
                frames, begun, worked = 0, time.perf_counter(), time.process_time()

        mouse = QTimer(window, interval=_MOUSE_MS)
        mouse.timeout.connect(move)
        mouse.start()

    def drag(window: Window) -> None:
        workspace, editor = window.workspace, window.stem.editor
        handle = Handle("xs" if how == "sweep" else "diameters", 4)
        place, begun, worked, halfway, prepared = QPointF(), 0.0, 0.0, 0.0, False
        due = time.perf_counter() + LIMIT_SECONDS

        def move() -> None:
            nonlocal frames, place, begun, worked, halfway, prepared
            settled = workspace.solution.ready and shown["plan"] is workspace.solution.plan
            if begun:
                now = time.perf_counter() - begun
                if now < seconds / 2:
                    halfway = peak_megabytes()
                elif now > seconds:
                    workspace.solution.worker.cancel()
                    work = time.process_time() - worked
                    finish(frames, work, halfway, *_shares(sample.values()))
                if frames and isinstance(plan := shown["plan"], Plan):
                    sample[int(_SAMPLE * now / seconds)] = plan
                to = place + QPointF(25 * math.cos(now), 25 * math.sin(4 * now))
                send(editor, QEvent.Type.MouseMove, to)
            elif not prepared:
                prepared = True
                if how == "sweep":
                    window.stem.more.click()
                elif how == "watch":
                    height, plan = workspace.project.tree.sound_stem().heights[4], shown["plan"]
                    assert isinstance(plan, Plan)
                    workspace.solution.select(sum(log.end < height for log in plan.logs))
                elif how in METHODS:
                    rules = replace(workspace.project.rules, method=how, short_boards=True)
                    workspace.document.change("change the rules", rules=rules)
            elif settled or time.perf_counter() > due:
                box = next(box for box, thing in editor.scene.spots if thing == handle)
                place = QPointF(*box.middle) * editor.pixels_per_point
                send(editor, QEvent.Type.MouseButtonPress, place)
                frames, begun, worked = 0, time.perf_counter(), time.process_time()

        mouse = QTimer(window, interval=_MOUSE_MS)
        mouse.timeout.connect(move)
        mouse.start()

    # The first screen would wait for a choice, so the example is opened as a file would be.
    Window.show_welcome = Window.leave_welcome  # type: ignore[method-assign]
    Canvas.paintEvent = painted  # type: ignore[method-assign, assignment]
    main([])


if __name__ == "__main__":
    _run(float(sys.argv[1]), *sys.argv[2:])
