"""Export pictures by name and in a style, and draw one on your own axes."""

from importlib.resources import files

from matplotlib.figure import Figure

import lumberviz

examples = files("lumberviz.resources") / "examples"
stem = lumberviz.read_stem(examples / "mill-stem.csv")
products = lumberviz.read_products(examples / "mill-products.csv")
plan = lumberviz.solve(stem, products, kerf=2.2, currency="€")

lumberviz.export(plan, "butt-log.png", picture="exploded", log=0, wood=True, title="The butt log")
lumberviz.export(plan, "journal.pdf", picture="section", log=1, figure_width=85, hatching=True)

figure = Figure(figsize=(9, 3))
lumberviz.draw_bucking(plan, figure.subplots())
figure.savefig("own-axes.png")
print("Wrote butt-log.png, journal.pdf and own-axes.png")
