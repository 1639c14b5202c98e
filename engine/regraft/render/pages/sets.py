"""One set of trees against another, as a page."""

from dataclasses import fields

from regraft.many.sets.result import RelationShift, SetComparison
from regraft.render.pages.parts import (
    Words,
    answer,
    framed,
    grid,
    name,
    paragraph,
    section,
    share,
    text,
)
from regraft.render.report.model import Block, Medium, Report
from regraft.render.spreadsheet import spreadsheet
from regraft.wording.many import percentage, trees_counted
from regraft.wording.many_sets import RELATION_WORDS
from regraft.wording.trace import trace

_MOST_PAIRS = 10
_COLUMNS = [column.name for column in fields(RelationShift)]


def page(sets: SetComparison, medium: Medium) -> Report:
    verdict, *evidence = sets._answer
    sizes = [
        f"{called} has {trees_counted(trees, distinct)}"
        for called, trees, distinct in zip(sets.names, sets.trees, sets.distinct, strict=True)
    ]
    grade = "doubtful" if sets.warnings else "ungraded"
    # Any warning leads, as it could make all the rest meaningless.
    headline, *more = map(str, [*sets.warnings, verdict, f"{', and '.join(sizes)}."])
    lead = answer(headline, " ".join(more), findings=evidence, grade=grade)
    body = section("Where they differ most", _pairs(sets), "how likely each is in each set")
    if medium != "terminal":
        from regraft.render.many.figures import map_blocks

        body += section("The two sets on one map", map_blocks(sets._heat_map, sets.names, []))
    body.append(paragraph(trace("measure-meaning", measure=sets.measure), small=True))
    embedded = ("regraft-sets", sets.to_dict()) if medium == "html" else None
    title = "One set of trees against another"
    return framed(
        title, medium, [lead], body, inputs=sets._sources, notes=sets.notes, embedded=embedded
    )


def _pairs(sets: SetComparison) -> list[Block]:
    rows: list[list[Words]] = [
        [
            text(
                name(pair.first, bold=True),
                f" {RELATION_WORDS[pair.relation]} ",
                name(pair.second, bold=True),
            ),
            *(share(percentage(x), x) for x in (pair.probability_a, pair.probability_b)),
        ]
        for pair in sets.pairs[:_MOST_PAIRS]
    ]
    headings: list[Words] = ["Relation", *map(name, sets.names)]
    return [grid(headings, rows)] if rows else []


FORMATS = {
    "csv": lambda sets: spreadsheet(sets.to_rows(), ",", _COLUMNS),
    "tsv": lambda sets: spreadsheet(sets.to_rows(), "\t", _COLUMNS),
}
