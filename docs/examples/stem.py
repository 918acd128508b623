"""Buck and saw one stem, and list its boards."""

from importlib.resources import files

import lumberviz

examples = files("lumberviz.resources") / "examples"
stem = lumberviz.read_stem(examples / "mill-stem.csv")
products = lumberviz.read_products(examples / "mill-products.csv")

plan = lumberviz.solve(stem, products, kerf=2.2, method="cant")
print(f"{len(plan.logs)} logs give {len(plan.boards)} boards, worth {plan.value:.2f}")

# pandas.DataFrame takes these records as they are.
for line in lumberviz.records(plan, "tally"):
    print(line["pieces"], "of", line["product"])
lumberviz.export(plan, "boards.csv")
