"""Pin a cross-cut and a board, save the project for the window, and open it again."""

from importlib.resources import files

import lumberviz

examples = files("lumberviz.resources") / "examples"
stem = lumberviz.read_stem(examples / "mill-stem.csv")
products = lumberviz.read_products(examples / "mill-products.csv")

project = lumberviz.Project(stem, products, kerf=2.2, currency="€").pin(cuts=["3m"])
butt_log = project.solve().logs[0]
dearest = max(butt_log.boards, key=lambda board: board.value)
project.pin(log=butt_log, boards=[dearest]).save("pinned.lumber")

saved = lumberviz.open_project("pinned.lumber")
print(f"With the pins: {saved.solve().value:.2f}")
print(f"Without them: {saved.unpin().solve().value:.2f}")
print(f"With them, and a thicker blade: {saved.replace(kerf=4).solve().value:.2f}")
