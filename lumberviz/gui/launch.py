"""Start the window, or say what this computer lacks for it."""

import ctypes
import gc
import os
import signal
import sys
import threading
import traceback
from types import TracebackType

from lumberviz.model.errors import InputError

_DEBIAN = (
    "libegl1 libgl1 libfontconfig1 libdbus-1-3 libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0 libxcb-shape0 "
    "libxcb-xkb1"
)


def check_system() -> None:
    """Raise an error where Qt would abort the process."""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    needs_x = sys.platform == "linux" and platform in ("", "xcb")
    needs_x = needs_x and bool(platform or not os.environ.get("WAYLAND_DISPLAY"))
    try:
        from PySide6 import QtCore, QtWidgets  # noqa: F401

        if needs_x:
            plugins = QtCore.QLibraryInfo.path(QtCore.QLibraryInfo.LibraryPath.PluginsPath)
            ctypes.CDLL(f"{plugins}/platforms/libqxcb.so")
    except (ImportError, OSError) as error:
        advice = f"\nOn Debian or Ubuntu, install them with:\n  sudo apt-get install {_DEBIAN}"
        raise InputError(
            f"the window needs system libraries that are missing ({error})."
            + advice * (sys.platform == "linux")
        ) from None
    if needs_x and not _display_answers():
        raise InputError(
            "there is no screen to open the window on; the commands in lumberviz --help need none"
        )


def _display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return not failed


def launch(file: str | None) -> int:
    """Show the window until it is closed."""
    check_system()
    # What the libraries make as they load is never garbage, and searching it would cost frames.
    gc.disable()
    from PySide6.QtCore import QTimer

    from lumberviz.gui.application import Application
    from lumberviz.gui.menus import new_window

    gc.freeze()
    # A frame makes thousands of objects, and they go with the next without any search.
    gc.set_threshold(10_000)
    gc.enable()
    app = Application()
    # The window and the solver hand the interpreter back and forth many times in one frame.
    sys.setswitchinterval(0.001)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = new_window()

    def report(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        window.workspace.complain(f"Something went wrong, and your work is kept: {error}", details)

    sys.excepthook = report
    if not file:
        window.show_welcome()
    window.show()

    def start() -> None:
        window.start(file)
        app.open_files_with(window.importer.open)

    QTimer.singleShot(0, start)
    status = app.exec()
    if any(thread.name.startswith("lumberviz") for thread in threading.enumerate()):
        # Compiling cannot be interrupted, and nobody should have to wait for it to end.
        os._exit(status)
    return status
