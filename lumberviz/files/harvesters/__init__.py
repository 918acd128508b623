"""Stems as harvesters record them, a file for each format."""

import os
from pathlib import Path

from lumberviz.files.disk import FilePath
from lumberviz.files.harvesters import archives, hpr, stm
from lumberviz.files.harvesters.profiles import Harvest
from lumberviz.model.errors import InputError
from lumberviz.model.tree import Tree

EXTENSIONS = (*archives.EXTENSIONS, ".hprz")


def harvester_trees(path: FilePath, data: bytes) -> list[Tree] | None:
    """The trees of a harvester's file, which is known by its content. None for any other file."""
    name, extension = os.fspath(path), Path(path).suffix.lower()
    harvest = Harvest(name)
    packed = archives.unpacked(data, name)
    for content in packed or [data]:
        if hpr.looks_like_xml(content):
            hpr.read_hpr(content, harvest)
        elif stm.looks_like_stm(content):
            stm.read_stm(content, harvest)
        elif packed:
            raise InputError("a file in the archive is not a StanForD file", file=name)
        elif extension in EXTENSIONS:
            raise InputError(f"this is named {extension} but is not a StanForD file", file=name)
        else:
            return None
    return harvest.trees()
