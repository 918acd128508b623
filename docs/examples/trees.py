"""Solve every tree of a file. A harvester's file is read in the same way."""

from importlib.resources import files

import lumberviz

examples = files("lumberviz.resources") / "examples"
logs = lumberviz.read_logs(examples / "barn-logs.csv")
products = lumberviz.read_products(examples / "bandmill-products.csv")

batch = lumberviz.Project(logs, products, kerf="1/8in", log_cost=40).solve_all()
for row in lumberviz.records(batch):
    print(f"{row['tree']}: worth {row['value']:.2f}, with a margin of {row['margin']:.2f}")
print(f"In all: {batch.value:.2f}")
lumberviz.export(batch, "trees.xlsx")
