"""The paper's method: parallel flitches of any width, cut into boards that may lie either way."""

from lumberviz.model.methods.method import Method, Stage

FREE = Method("free", "Flitch and resaw", ((Stage(upright=True, flat=True, ripped=True),),))
