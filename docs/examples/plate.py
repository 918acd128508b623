"""Cut a rectangular plate, and an offcut of any shape."""

import lumberviz

pieces = [("door", 715, 395, 9.0), ("shelf", 560, 300, 4.5), ("rail", 560, 90, 1.0)]

plate = lumberviz.cut_plate(pieces, size=(2440, 1220), kerf=3, method="guillotine")
print(f"The plate gives {plate.value:.2f}, and {plate.recovery:.0%} of it is used")
lumberviz.export(plate, "plate.svg")

corners = [(0, 0), (1500, 0), (1500, 500), (800, 1100), (0, 1100)]
offcut = lumberviz.cut_plate(pieces, outline=corners, kerf=3, rotate=False)
for line in lumberviz.records(offcut, "tally"):
    print(f"The offcut gives {line['pieces']} of {line['product']}")
