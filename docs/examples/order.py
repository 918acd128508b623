"""Fill an order from a deck of logs, and write the job's tables and the customer's bill."""

from importlib.resources import files

import lumberviz

examples = files("lumberviz.resources") / "examples"
logs = lumberviz.read_logs(examples / "barn-logs.csv")[:3]
products = [
    lumberviz.Product("post", 150, 150, 3000, 28.0, wanted=4, most=4),
    lumberviz.Product("rail", 50, 100, 3000, 6.0, wanted=20, most=20),
]

order = lumberviz.fill_order(logs, products, goal="wood", kerf=3, trim=100, currency="€")
print(f"{order.wood:.2f} m3 of logs, and {order.missing} pieces missing")
for row in lumberviz.records(order, "logs"):
    print(f"Log {row['log']}: {row['state']}")
lumberviz.export(order, "job.xlsx")
lumberviz.export(lumberviz.bill(order, customer="Hill Farm"), "bill.pdf")
