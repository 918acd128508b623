"""An exercise's scores as a table to write."""

from collections.abc import Sequence

from lumberviz.files.tables.sheets import Cell
from lumberviz.files.tables.writing import Table
from lumberviz.model.scores import Score
from lumberviz.reports.scores import percent


def scores_table(scores: Sequence[Score]) -> Table:
    """A row for each file. One that is not marked has no figures."""
    table: Table = [["name", "score_percent", "answer_value", "best", "file", "note"]]
    for score in scores:
        figures: list[Cell] = ["", "", ""]
        if score.key and score.share is not None and score.given is not None:
            figures = [percent(score.share), round(score.given, 6), round(score.key.number, 6)]
        table.append([score.name, *figures, score.file, score.note])
    return table
