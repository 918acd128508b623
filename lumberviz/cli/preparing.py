"""From a command's files and options to a project."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from lumberviz.cli.exports import figure_of
from lumberviz.cli.inputs import refuse_input_as_output, typed_in_inches, works_in_inches
from lumberviz.cli.money import with_log_price
from lumberviz.cli.options import rules_of, units_of
from lumberviz.cli.stems import trees_with
from lumberviz.figures.result_files import EXTENSIONS, kind_of
from lumberviz.files import projects
from lumberviz.files.disk import read_bytes
from lumberviz.files.tables import headers
from lumberviz.files.tables.products import read_products
from lumberviz.files.trees import read_trees
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import check_end
from lumberviz.model.products import in_inches
from lumberviz.model.project import Project
from lumberviz.model.remarks import remark
from lumberviz.model.species import products_of_species
from lumberviz.model.units import Units, parse_length


def begin(
    options: Namespace, *forms: headers.Form, kinds: Sequence[str] = EXTENSIONS
) -> dict[str, str]:
    """Check the output files, and choose the units of messages. Return the --column options."""
    batch = getattr(options, "tree", "") == "all"
    for path in options.export:
        refuse_input_as_output(options, "--export", path)
        kind_of(path, ("csv", "xlsx", "json") if batch else kinds)
    figure_of(options)
    if options.save:
        refuse_input_as_output(options, "--save", options.save)
        kind_of(options.save, [projects.EXTENSION[1:]])
    known, columns = [*dict.fromkeys(name for form in forms for name in form.fields), "sheet"], {}
    for text in options.column:
        name, _, header = text.partition("=")
        if name.strip().lower() not in known or not header:
            raise InputError(
                f'--column "{text}" is not FIELD=HEADER:UNIT with a field of {", ".join(known)}'
            )
        columns[name.strip().lower()] = header
    limits.speak_inches(cache(lambda: works_in_inches(options, columns)))
    return columns


def with_products(options: Namespace, columns: dict[str, str], size: str = "") -> Project:
    """A project of the price list alone. It is shown in inches if the list or `size` is in them."""
    products = tuple(read_products(options.products, columns=columns))
    return Project((), products, units=Units(typed_in_inches(size) or in_inches(products)))


def with_options(project: Project, options: Namespace) -> Project:
    """The project with the units, the rules and all else that the options say."""
    units = units_of(options, project.units)
    if units.imperial:
        limits.speak_inches(True)
    project = with_log_price(replace(project, trees=trees_with(project.trees, options)), options)
    return replace(project, rules=rules_of(options, project.rules), units=units)


def project_of(options: Namespace, columns: dict[str, str]) -> tuple[Project, bool]:
    """The project that a command's files and options make, and whether it is a saved one."""
    data = read_bytes(options.stem)
    if saved := projects.is_project(options.stem, data):
        project = projects.parse_project(data, options.stem)
        if options.products:
            project = replace(
                project, products=tuple(read_products(options.products, columns=columns))
            )
        if options.taper:
            remark("unused", "--taper is not used, since a project's logs have their butts")
    elif options.products is None:
        raise InputError("this is not a project, so a price list must follow it", file=options.stem)
    else:
        taper = parse_length(options.taper, field="--taper") if options.taper else None
        trees = tuple(read_trees(options.stem, columns, data, taper=taper))
        project = replace(with_products(options, columns), trees=trees)
    return with_options(project, options), saved


def check_trees(project: Project) -> None:
    """Refuse what is a question for the user, and not a fault of one tree."""
    for stem in (tree.stem for tree in project.trees if tree.stem):
        products_of_species(project.products, stem.species)
        try:
            check_end(stem)
        except InputError as error:
            raise InputError(f"tree {stem.name}: {error.cause}") from None
