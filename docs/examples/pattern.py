"""Saw a log to your own pattern, and see how near the best it comes."""

from importlib.resources import files

import lumberviz

examples = files("lumberviz.resources") / "examples"
products = lumberviz.read_products(examples / "mill-products.csv")
log = lumberviz.Stem([0, 4200], [320, 280])

best = lumberviz.solve(log, products, kerf=2.2, single_log=True)
own = lumberviz.solve(log, products, kerf=2.2, single_log=True, pattern="25, 150(4*50), 25")
print(f"Yours gives {own.value:.2f}, and the best {best.value:.2f}.", own.note)
lumberviz.export(own, "pattern.dxf")
