"""Stems from any kind of file that holds them."""

import os
from collections.abc import Mapping

from lumberviz.files.disk import FilePath, read_bytes
from lumberviz.files.harvesters import harvester_trees
from lumberviz.files.tables.columns import find_layout
from lumberviz.files.tables.headers import STEM
from lumberviz.files.tables.reading import read_sheets
from lumberviz.files.tables.stems import trees_of
from lumberviz.model.project import Tree, find_tree
from lumberviz.model.stem import Stem


def read_stem(
    path: FilePath, *, tree: str | int | None = None, columns: Mapping[str, str] | None = None
) -> Stem:
    """The stem in a CSV, TSV, XLSX, `.hpr` or `.stm` file.

    `tree` picks one from a file of many. `columns` says which column is which where the headers
    do not: `{"height": "hi:m"}`.
    """
    trees = read_trees(path, columns)
    name = None if tree is None else str(tree)
    return trees[find_tree(trees, name, os.fspath(path))].sound_stem()


def read_trees(
    path: FilePath, columns: Mapping[str, str] | None = None, data: bytes | None = None
) -> list[Tree]:
    """Every tree in a file. Only a file's one tree is refused for a fault of its own."""
    data = data or read_bytes(path)
    trees = harvester_trees(path, data)
    if trees is None:
        trees = trees_of(find_layout(read_sheets(path, data), STEM, columns))
    if len(trees) == 1:
        trees[0].sound_stem()
    return trees
