"""Asks whether to add lumberviz to the menu of programs, or to remove it."""

from lumberviz import desktop
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.forms import Form
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import listening

_ABOUT = (
    "An entry in this computer's menu of programs starts lumberviz without a terminal, and lets a "
    "double-click open a .lumber file. It is for your account only."
)


def ask_menu_entry(workspace: Workspace) -> None:
    """Offer both, and say what came of it."""

    def apply(how: str) -> None:
        try:
            with listening() as remarks:
                places = desktop.add() if how == "add" else desktop.remove()
        except InputError as error:
            raise InputError(
                f"{error.cause} ({error.file})" if error.file else error.cause
            ) from None
        if how == "add":
            workspace.told.emit("lumberviz is in your menu of programs.")
        else:
            workspace.told.emit(
                "The entry is removed." if places else "There is no entry to remove."
            )
        if remarks:
            workspace.complain("\n".join(f"{remark.text}." for remark in remarks))

    choices = {"add": "Add it", "remove": "Remove it"}
    Form(workspace.window, "Menu entry", _ABOUT, {"The entry": choices}, apply)
