"""Every amount in docs/lesson.md is what the program gives."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from lumberviz.files.examples import EXERCISES, example_exercise
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.pattern_text import parse_pattern
from lumberviz.model.plan import tally
from lumberviz.studies.exercises import answer_key, bare
from lumberviz.studies.marking import mark
from lumberviz.studies.study import Study
from tests.sawable import check_plan

PAGE = (Path(__file__).parents[2] / "docs" / "lesson.md").read_text(encoding="utf-8")
solve = Study().solve


def pieces(plan):
    return {line.product.name[:-2]: line.pieces for line in tally(plan.boards)}


def flitch(project, key, text):
    def edged(width):
        corners = [(x, y * width / 2) for x, y in ((-25, -1), (25, -1), (25, 1), (-25, 1))]
        return solve(replace(project.tree.stem, outline=corners), project.products, project.rules)

    values = [0]
    for width, boards in re.findall(r"\| (\d+) \| ([\d +]+) \|", text):
        plan = edged(int(width))
        assert edged(int(width) - 1).value == values[-1]
        assert sorted(b.width for b in plan.boards) == sorted(map(int, boards.split("+")))
        values.append(plan.value)
    widest = max(project.products, key=lambda product: product.value / product.width)
    return [*values[1:], key.number, widest.value + edged(310 - widest.width - 5).value]


def log(project, key, text):
    empty = bare(key.best)
    *typed, last = (parse_pattern(own, project.rules.kerf) for own in re.findall("`(.*?)`", text))
    assert lay(replace(last, offset=(0, -5)), empty, empty.logs[0]).log.value == key.number
    assert pieces(key.best) == {"50×200": 3, "50×150": 1, "25×100": 3}
    return [*(lay(own, empty, empty.logs[0]).log.value for own in typed), key.number]


def bucked(key, *tries):
    return [mark(Study(), key.best, cuts).own.value for cuts in tries]


def stem(project, key, text):
    assert [log.end for log in key.best.logs] == [5000, 9000, 12_000]
    tried = bucked(key, (5000, 10_000), (4000, 8000))
    return [*tried, *(log.value for log in key.best.logs), key.number]


def bend(project, key, text):
    assert [log.end for log in key.best.logs] == [3000, 7000, 13_000]
    return [*bucked(key, (5000, 7000, 8000), (4000, 7000, 8000)), key.number]


def kerf(project, key, text):
    *thick, thin = (
        solve(project.tree.stem, project.products, replace(project.rules, kerf=size)).value
        for size in (5, 4, 3, 2)
    )
    assert key.number == thin - thick[0]
    return [*set(thick), thin, key.number]


def order(project, key, text):
    (post, plank), amounts, alone = project.products, [], 0
    for tree, planks, posts in zip(project.trees, (3, 7), (1, 2), strict=True):
        own = solve(tree.stem, project.products, project.rules)
        forced = solve(tree.stem, [replace(post, value=100), plank], project.rules)
        assert (pieces(own), pieces(forced)["150×150"]) == ({"50×150": planks}, posts)
        value = forced.value - posts * (100 - post.value)
        amounts += [own.value, value, (own.value - value) / posts]
        alone += tree.count * own.value
    assert [own.tree.name for own in key.best.sawings if "150×150" in pieces(own.plan)] == ["Large"]
    return [*amounts, key.number, alone]


WORKED = dict(zip(EXERCISES, (flitch, log, stem, bend, kerf, order), strict=True))


@pytest.mark.parametrize("title", WORKED)
def test_the_worked_figures_are_the_programs(title):
    project, text = example_exercise(title), PAGE.split(f"## {title}\n")[1].split("\n## ")[0]
    key = answer_key(Study(), project)
    assert project.exercise.title == title
    for plan in [own.plan for own in getattr(key.best, "sawings", ())] or [key.best]:
        check_plan(plan.to_dict(), plan.stem, plan.products, **plan.rules.changed())
    amounts = WORKED[title](project, key, text)
    assert re.findall(r"€(\d+\.\d\d)", text) == [f"{amount:.2f}" for amount in amounts]
