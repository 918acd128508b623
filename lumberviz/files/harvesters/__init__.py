"""Stems as harvesters record them, a file for each format."""

import os
from pathlib import Path

from lumberviz.files.disk import FilePath
from lumberviz.files.harvesters import hpr, stm
from lumberviz.model.errors import InputError
from lumberviz.model.project import Tree


def harvester_trees(path: FilePath, data: bytes) -> list[Tree] | None:
    """The trees of a harvester's file, which is known by its content. None for any other file."""
    name, extension = os.fspath(path), Path(path).suffix.lower()
    if hpr.looks_like_xml(data):
        return hpr.read_hpr(data, name)
    if stm.looks_like_stm(data):
        return stm.read_stm(data, name)
    if extension in (".hpr", ".stm"):
        raise InputError(f"this is named {extension} but is not a StanForD file", file=name)
    return None
