"""The `mills` command: the mills that there are, and keeping one's own."""

import json
from argparse import Namespace
from pathlib import Path

from lumberviz.cli import printing
from lumberviz.cli.options import rules_of
from lumberviz.files import mills as files
from lumberviz.model.errors import InputError
from lumberviz.model.mills import ANY_MILL, BUILT_IN, altered, mill_of
from lumberviz.model.remarks import remark
from lumberviz.model.rules import MILL_RULES, Mill, Rules
from lumberviz.model.units import INCH, Units


def mills(options: Namespace) -> None:
    """Do what the options ask, and list the mills that it concerned, or else all of them."""
    rules = rules_of(options, Rules())
    described = rules != Rules()
    if described and (options.rename or options.delete is not None):
        raise InputError("--rename and --delete take no --mill, kerf, method or limit")
    if options.save is not None:
        mill = mill_of(options.save, rules)
        files.save_mill(mill)
        _show([mill], options, "Saved.")
    elif options.export is not None:
        if not files.is_mill(options.export):
            raise InputError(f"a mill's file must end in {files.EXTENSION}", file=options.export)
        named = rules.mill and not altered(rules) and rules.mill.name
        mill = mill_of(named or Path(options.export).stem, rules)
        files.write_mill(mill, options.export)
        _show([mill], options, "Exported.")
    elif options.rename:
        _show([files.rename_mill(*options.rename)], options, "Renamed.")
    elif options.delete is not None:
        files.delete_mill(options.delete)
        _show([], options, "Deleted.")
    elif described:
        name = rules.mill.name if rules.mill and not altered(rules) else "Not saved"
        _show([mill_of(name, rules)], options, "")
    else:
        saved = files.saved_mills()
        for fault in saved.faults:
            remark("unused", fault)
        where = f'"{ANY_MILL}" has no limits. Your own are kept in {files.folder()}'
        _show([*BUILT_IN, *saved.mills.values()], options, f"\n{where}")


def _show(shown: list[Mill], options: Namespace, last: str) -> None:
    if options.json:
        print(json.dumps({"mills": [files.mill_data(mill) for mill in shown]}))
        return
    rows = [["Mill", "Kerfs, method and limits"]]
    for name, rules in shown:
        # Sizes are shown as they were given, which a whole number of 1/64 in betrays.
        sixty_fourths = rules.kerf / INCH * 64
        inches = bool(rules.kerf) and abs(sixty_fourths - round(sixty_fourths)) < 1e-6
        units = Units(options.units == "imperial" if options.units else inches)
        on = [own for own in MILL_RULES if own in ("kerf", "method", *rules.changed())]
        rows.append([name, ", ".join(rules.worded(own, units) for own in on)])
    if shown:
        printing.print_rows(rows, left=(0, 1))
    print(last)
