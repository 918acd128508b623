"""The command that computes the paper's tables again."""

import json
from argparse import Namespace

from lumberviz.cli import printing
from lumberviz.cli.exports import layout_of
from lumberviz.figures.choices import Layout
from lumberviz.figures.result_files import kind_of, publish
from lumberviz.figures.scene.style import Style
from lumberviz.files.disk import FilePath
from lumberviz.model.plan import FORMAT
from lumberviz.model.remarks import remark
from lumberviz.studies.paper import MEASURES, WHY_TABLE_2_DIFFERS, Line, paper_tables, table_rows


def paper(options: Namespace) -> None:
    """Compute the paper's tables again."""
    layout = layout_of(options)
    for path in options.export:
        kind_of(path, ("png", "svg", "pdf"))
    if not options.export and (layout != Layout() or options.dark or options.picture):
        remark("unused", "the picture's options have no effect, since nothing is exported")
    with printing.progress("Solving") as study:
        tables = paper_tables(study)
    for path in options.export:
        export_tables(path, tables, Style(dark=bool(options.dark)), layout)
    if not options.json:
        printing.print_paper(tables)
        return
    data = {
        name: [
            {
                **line._asdict(),
                "printed": line.printed and line.printed._asdict(),
                "now": line.now._asdict(),
            }
            for line in lines
        ]
        for name, lines in zip(("table_2", "table_4"), tables.values(), strict=True)
    }
    print(json.dumps({"format": FORMAT, **data}))


def export_tables(
    path: FilePath,
    tables: dict[str, list[Line]],
    style: Style,
    layout: Layout,
    dpi: float | None = None,
) -> None:
    """Write the tables as a picture."""
    # Loaded here, so that the tables are printed without matplotlib.
    from lumberviz.figures.paper import paper_picture

    rows = {title: table_rows(lines) for title, lines in tables.items()}
    publish(path, paper_picture(rows, f"{MEASURES} {WHY_TABLE_2_DIFFERS}"), style, layout, dpi=dpi)
