"""Make a pattern book, and then sort the same logs into two bins with one pattern each."""

from importlib.resources import files

import lumberviz

examples = files("lumberviz.resources") / "examples"
products = lumberviz.read_products(examples / "mill-products.csv")

tops = range(200, 301, 25)
book = lumberviz.pattern_book(products, length=4200, diameters=tops, taper=10, kerf=2.2)
for row in lumberviz.records(book):
    print(f"{row['diameter_mm']:.0f} mm: {row['boards']} boards, worth {row['value']:.2f}")
lumberviz.export(book, "book.png")

logs = [plan.stem for plan in book]
classes = lumberviz.diameter_classes(logs, products, classes=2, kerf=2.2)
for row in lumberviz.records(classes):
    print(f"{row['from_mm']:.0f} to {row['to_mm']:.0f} mm: {row['pattern']}")
