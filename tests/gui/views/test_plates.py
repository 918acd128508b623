from dataclasses import replace

from lumberviz.files.examples import example_plate
from tests.gui.user import words


def test_the_papers_pieces_are_priced_in_guilders_and_others_as_the_project(user):
    user.menu("Explore", "Plates")
    view = user.window.view
    assert "ƒ130.80" in words(view.canvas)
    exported = view.subject().scene(user.workspace.style)
    assert "ƒ130.80" in [getattr(mark, "text", "") for mark in exported.marks]
    user.choose(view.stock, False)
    assert ("ƒ" in words(view.canvas), "€" in words(view.canvas)) == (True, False)
    own = [replace(piece, value=2 * piece.value) for piece in example_plate().pieces]
    user.workspace.document.change("price", panel=replace(example_plate(), pieces=own))
    user.wait()
    assert "€261.60" in words(view.canvas)
