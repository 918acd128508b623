"""Dialogs that choose files. They start where the last one left off."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox

from lumberviz.gui.state.workspace import Workspace


def _folder(workspace: Workspace) -> Path:
    return Path(str(workspace.settings.value("folder", Path.cwd())))


def ask_which(workspace: Workspace, title: str, patterns: str) -> str:
    """A file to open, or an empty string."""
    path, _ = QFileDialog.getOpenFileName(
        workspace.window, title, str(_folder(workspace)), f"{patterns};;All files (*)"
    )
    if path:
        workspace.settings.setValue("folder", str(Path(path).parent))
    return path


def ask_folder(workspace: Workspace, title: str) -> str:
    """A folder to read, or an empty string."""
    return QFileDialog.getExistingDirectory(workspace.window, title, str(_folder(workspace)))


def ask_where(workspace: Workspace, title: str, name: str, kinds: Mapping[str, str]) -> str:
    """A file to write, or an empty string. `kinds` has a label for each extension."""
    return ask_where_and_how(workspace, title, name, {v: k for k, v in kinds.items()})[0]


def ask_where_and_how(
    workspace: Workspace, title: str, name: str, ways: Mapping[str, str]
) -> tuple[str, str]:
    """The same, and the label that was chosen. `ways` has an extension for each label."""
    filters = {f"{label} (*.{kind})": label for label, kind in ways.items()}
    name = name.replace(": ", " - ")
    name = "".join(char if char.isalnum() or char in " -_" else "-" for char in name)
    path, chosen = QFileDialog.getSaveFileName(
        workspace.window, title, str(_folder(workspace) / name), ";;".join(filters)
    )
    way = filters.get(chosen, next(iter(ways)))
    if not path:
        return "", way
    workspace.settings.setValue("folder", str(Path(path).parent))
    if not Path(path).suffix[1:].isalpha():
        path += f".{ways[way]}"
        # The chooser has only asked about the name without its extension.
        question = f"{Path(path).name} exists already. Replace it?"
        if (
            Path(path).exists()
            and QMessageBox.question(workspace.window, title, question)
            != QMessageBox.StandardButton.Yes
        ):
            return "", way
    return path, way
