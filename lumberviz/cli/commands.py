"""The commands that saw stems, logs and panels."""

import json
import re
from argparse import Namespace
from dataclasses import replace

from lumberviz.cli import printing
from lumberviz.cli.exports import figure_of, remark_idle_options
from lumberviz.cli.money import UNCOSTED_PATTERN, book_of, wants_limit_costs, with_book
from lumberviz.cli.options import units_of
from lumberviz.cli.patterns import with_pattern
from lumberviz.cli.preparing import begin, check_trees, project_of, with_options, with_products
from lumberviz.cli.stems import log_of
from lumberviz.figures.result_files import Result, data_of, export, kind_of
from lumberviz.figures.scene.style import Style
from lumberviz.files import projects
from lumberviz.files.disk import write_bytes
from lumberviz.files.tables import headers
from lumberviz.files.tables.panels import read_outline, read_pieces
from lumberviz.files.tables.results import batch_table
from lumberviz.files.tables.writing import write_tables
from lumberviz.model.book import Book
from lumberviz.model.classes import Sorting
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import check_end, idle_marks
from lumberviz.model.panel import Panel, rectangle
from lumberviz.model.patterns.own_plan import OwnPlan
from lumberviz.model.plan import Plan
from lumberviz.model.polygons import Point
from lumberviz.model.project import Project
from lumberviz.model.remarks import remark
from lumberviz.model.rules import RULES, Rules
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree, find_tree
from lumberviz.model.units import Units, counted, parse_length, split_unit
from lumberviz.reports.batches import batch_sums, tree_data
from lumberviz.reports.books import warnings
from lumberviz.reports.margins import margin_lines
from lumberviz.reports.summaries import about_quantities, about_species
from lumberviz.reports.unpriced import unpriced_data, unpriced_rows
from lumberviz.solver.plates.cutting import cut_panel
from lumberviz.studies.batch import solve_trees, with_limit_costs
from lumberviz.studies.limits import limits_on, with_costs
from lumberviz.studies.patterns import on_every_log
from lumberviz.studies.study import Study


def solve(options: Namespace) -> None:
    """Buck and saw a stem, every tree of a file, or what a project holds."""
    columns = begin(options, headers.STEM, headers.LOGS, headers.PRODUCTS)
    project, saved = project_of(options, columns)
    name = project.tree.name if saved and options.tree is None else options.tree
    if name == "all" and options.tree:
        _solve_all(project, options)
    elif project.panel and not project.products:
        if options.pattern is not None:
            remark("unused", "--pattern is not used, since the project is a plate or a shape")
        _finish(cut_panel(project.panel), project, options)
    else:
        if options.tree is not None or name is None:
            project = replace(project, current=find_tree(project.trees, name, options.stem))
        _solve_one(project, options)


def log(options: Namespace) -> None:
    """Saw one log."""
    columns = begin(options, headers.PRODUCTS, *[headers.OUTLINE] * bool(options.outline))
    stem = log_of(options, columns)
    project = with_products(options, columns, options.diameter or "")
    project = replace(project, trees=(Tree(stem.name, stem),), rules=Rules(single_log=True))
    _solve_one(with_options(project, options), options)


def book(options: Namespace) -> None:
    """Make a pattern book, or find diameter classes."""
    columns = begin(options, headers.PRODUCTS, *[headers.LOGS] * bool(options.logs))
    project = with_products(options, columns, options.first or "")
    project = with_book(replace(project, rules=Rules(single_log=True)), options, columns)
    _remark_quantities(project)
    project, result = book_of(with_options(project, options), options)
    _finish(result, project, options)


def plate(options: Namespace) -> None:
    """Cut a rectangular plate."""
    columns = begin(options, headers.PIECES)
    sides = re.split(r"[xX×*]", options.size)
    if len(sides) != 2:
        raise InputError(f'--size "{options.size}" is not a length and a width, such as 2440x1220')
    unit = split_unit(sides[1])[1] or "mm"
    outline = rectangle(*(parse_length(side, unit, "--size") for side in sides))
    _cut(outline, options.method.lower(), options, columns)


def shape(options: Namespace) -> None:
    """Cut a polygon."""
    columns = begin(options, headers.PIECES, headers.OUTLINE)
    _cut(read_outline(options.outline, columns), "parallel", options, columns)


def _remark_quantities(project: Project) -> None:
    if said := about_quantities(project.products):
        remark("unused", f"{said}; lumberviz order fills an order")


def _about_pins(study: Study, project: Project, plan: Plan) -> str:
    """What a tree's pins cost, against its best plan without them."""
    try:
        free = study.solve(plan.stem, project.products, project.rules).value
    except InputError as error:
        return f"pins are in force, and there is no plan without them to compare: {error}"
    cost, money = free - plan.value, project.units.money
    if cost < 0.005:
        return "pins are in force, and cost nothing"
    return f"pins lower the value by {money(cost)} ({cost / free:.1%}), from {money(free)}"


def _solve_one(project: Project, options: Namespace) -> None:
    _remark_quantities(project)
    project, pattern = with_pattern(project, options)
    tree, study = project.tree, Study()
    stem = check_end(tree.sound_stem())
    plan = study.solve(stem, project.products, project.rules, tree.pins, prove=True, closely=True)
    remarks = [_about_pins(study, project, plan)] if tree.pins else []
    if pattern:
        if getattr(options, "limit_costs", False):
            remark("unused", UNCOSTED_PATTERN)
        plan = on_every_log(pattern, plan, project.units)
        remarks += [plan.note.rstrip(".")] if options.json and plan.note else []
    elif limits_on(project.rules):
        with printing.progress("Costing the limits") as costing:
            plan = with_costs(replace(costing, cache=study.cache), plan, tree.pins)
    if idle := idle_marks(stem, project.products):
        remarks.append(idle)
    if tree.count > 1:
        remarks.append(f"this is one of {tree.count:,} such logs; --tree all counts them all")
    if options.json and (about := about_species(plan)):
        remarks.append(about)
    _finish(plan, project, options)
    printing.remark(remarks, aside=options.json)
    if tree.note:
        printing.warn(tree.note)


def _solve_all(project: Project, options: Namespace) -> None:
    _remark_quantities(project)
    project, pattern = with_pattern(project, options)
    results, entries, remarks = [], [], []
    faulty = 0
    check_trees(project)
    costing = wants_limit_costs(project, options)
    wanted = options.json or any(kind_of(path) == "json" for path in options.export)
    with printing.progress("Solving") as study:
        solved = solve_trees(
            study,
            project.trees,
            project.products,
            project.rules,
            wanted,
            pattern,
            project.units,
            project.log_price,
        )
        for tree, (result, plan) in zip(project.trees, solved, strict=True):
            if costing and plan:
                result = with_limit_costs(study, result, plan, tree.pins, project.units)
            results.append(result)
            faulty += isinstance(plan, OwnPlan) and bool(plan.faults)
            if plan and tree.pins and not pattern:
                about = f"tree {tree.name}: {_about_pins(study, project, plan)}"
                remarks.append(f"{about}. {plan.note.rstrip('.')}" if plan.note else about)
            if wanted:
                entries.append(json.dumps(tree_data(result, plan)))
    if faulty:
        remarks.append(f"pieces that cannot be sawn are left out of {counted(faulty, 'tree')}")
    sums = batch_sums(results, pattern.name if pattern else "")
    # Each plan is kept as text, which takes a fraction of the memory.
    text = f'{json.dumps(sums)[:-1]}, "trees": [{", ".join(entries)}]}}'
    remark_idle_options(options, None)
    priced = options.prices is not False
    for path in options.export:
        if kind_of(path) == "json":
            own_text = text if priced else json.dumps(unpriced_data(json.loads(text)))
            write_bytes(path, own_text.encode())
        else:
            # The note that goes with the costs has amounts in it.
            lines = results if priced else [own._replace(limits=None) for own in results]
            table = batch_table(lines, project.units)
            write_tables(path, {"Trees": table if priced else unpriced_rows(table)})
    if options.save:
        projects.save_project(project, options.save)
    print(text) if options.json else printing.print_batch(results, project.rules, project.units)
    printing.remark(remarks, aside=options.json)
    for note in dict.fromkeys(tree.note for tree in project.trees if tree.stem and tree.note):
        printing.warn(note)
    for result in results:
        if result.error:
            printing.warn(f"tree {result.name} is left out: {result.error}")


def _cut(
    outline: tuple[Point, ...], method: str, options: Namespace, columns: dict[str, str]
) -> None:
    kerf = RULES["kerf"].parse("kerf", options.kerf)
    panel = Panel(
        outline, tuple(read_pieces(options.pieces, columns)), kerf, not options.no_rotate, method
    )
    tree = Tree("Stem", Stem((0, 4000), (300, 250), name="Stem"))
    _finish(
        cut_panel(panel),
        Project((tree,), (), units=units_of(options, Units()), panel=panel),
        options,
    )


def _finish(result: Result, project: Project, options: Namespace) -> None:
    units, margin = project.units, project.margin(result)
    style, figure = Style(units, hatching=options.hatching), figure_of(options)
    remark_idle_options(options, result)
    for path in options.export:
        export(path, result, style, options.paper or units.paper, figure=figure, margin=margin)
    if options.save:
        projects.save_project(project, options.save)
    if options.json:
        print(json.dumps(data_of(result, margin)))
    else:
        printing.print_result(result, units)
        printing.remark(margin_lines(margin, units), aside=False)
    if options.json and isinstance(result, Book | Sorting) and (said := warnings(result, units)):
        printing.warn(said)
