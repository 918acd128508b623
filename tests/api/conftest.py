import json

import pytest

from lumberviz import Product, Stem
from lumberviz.cli.main import main


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def stem():
    return Stem([0, 4500], [260, 180], name="Oak 1")


@pytest.fixture(scope="session")
def products():
    return [Product("plank", 50, 100, 2000, 4.0), Product("lath", 25, 50, 1000, 0.4)]


@pytest.fixture
def command(capsys):
    """The JSON that a command prints."""

    def run(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run
