import pytest

from lumberviz.cli.main import main
from lumberviz.cli.options import COMMANDS, command_parser, window_parser


@pytest.mark.parametrize("command", [None, *COMMANDS])
def test_every_command_has_help_that_explains_every_option(command, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "1000")
    with pytest.raises(SystemExit) as stop:
        main([command, "--help"] if command else ["--help"])
    out, err = capsys.readouterr()
    assert (stop.value.code, err) == (0, "")
    for action in (command_parser(command) if command else window_parser())._actions:
        assert all(flag in out for flag in action.option_strings)
        assert action.help.replace("%%", "%") in out
