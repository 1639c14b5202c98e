"""The pages for the clinician: one A4 page, and then whatever did not fit on it."""

import re
from collections.abc import Sequence
from math import ceil

from regraft.findings.cautions import without_advice
from regraft.render.pages.comparison import pictures
from regraft.render.pages.comparison.sections import Section, sections_of
from regraft.render.pages.comparison.writer import Request, Writer
from regraft.render.report import paper
from regraft.render.report.model import (
    Block,
    Heading,
    Paragraph,
    Picture,
    Span,
    Text,
    Verdict,
    labels_named,
)
from regraft.results.naming import own_name

TITLE = "Comparison of two tumour trees"

_LONGEST_TITLE = 60
_SMALLEST_PICTURE, _LEAST_PICTURE, _USUAL_PICTURE = 160, 300, 480
_PICTURE_MARGIN = 8
_QUICKLY_DRAWN = 60  # nodes
_MOST_REDRAWN, _FEWEST_REDRAWN = 6, 3
_PICTURE_FOLLOWS = "The picture needs more room than is left here, and is on the next page."

# How many entries each section may have, in the order in which room is given out.
Quotas = Sequence[tuple[str, int]]
_FIRST: Quotas = (("exceptions", 1), ("genes", 1), ("cautions", 1), ("agreements", 1))
_BEFORE_THE_PICTURE: Quotas = (("cautions", 3), ("genes", 3), ("exceptions", 3), ("cautions", 12))
_AFTER_THE_PICTURE: Quotas = (
    *(("genes", 5), ("exceptions", 6), ("genes", 8), ("others", 1), ("agreements", 2)),
    *(("exceptions", 12), ("others", 4), ("agreements", 4), ("genes", 20)),
)


def front_pages(request: Request, writer: Writer) -> tuple[list[Block], list[Block]]:
    findings = request.findings
    top: list[Block] = [
        Heading(1, TITLE),
        Paragraph(_case(request, writer)),
        _verdict(request, writer),
        Paragraph(writer.findings([*findings.clonal, *findings.losses])),
    ]
    key, disclaimer = (
        Paragraph(writer.finding(x), True) for x in (findings.key, findings.disclaimer)
    )
    sections = sections_of(request, writer)
    room = paper.HEIGHT - _PICTURE_MARGIN - sum(map(paper.height, [*top, key, disclaimer]))
    picture = _share_page(request, writer, top, sections, room)

    # These are a selection in any case, so the smaller ones are not worth a second page.
    sections["agreements"].total = sections["agreements"].shown
    continued = [block for section in sections.values() for block in section.second_part()]
    genes, *others = (section.first_part() for section in sections.values())
    drawn = [picture, key] if picture else [Paragraph((Span(_PICTURE_FOLLOWS),), True)]
    first_page = [*top, *genes, *drawn, *(block for part in others for block in part), disclaimer]

    named = labels_named([*first_page, *continued])
    if picture is None:
        full = pictures.in_full(request, writer, named)
        continued = [Heading(2, "The picture"), *full, key, *continued]
    elif picture.is_folded or not _shows(picture, named, request, writer):
        continued += [Heading(2, "The picture in full"), *pictures.in_full(request, writer, named)]
    return first_page, continued


def _case(request: Request, writer: Writer) -> Text:
    first, second = map(writer.tree, request.findings.trees)
    spans = [first, Span(" against "), second]
    if request.case_id:
        case = Span(writer.plain(request.case_id, _LONGEST_TITLE), "name")
        spans[:0] = Span("Case: "), case, Span("  ·  ")
    # Two methods' files often give a patient's tree the same name.
    name = own_name(request.comparison.a) or ""
    if name == own_name(request.comparison.b) and not re.fullmatch(r"(?i:tree)?[ _#]*\d*", name):
        spans += Span(", both named "), Span(writer.plain(name, _LONGEST_TITLE), "name")
    elif (source := request.comparison.a.source) and source == request.comparison.b.source:
        spans += Span(", both from "), Span(writer.plain(source.file, _LONGEST_TITLE), "name")
    return tuple(spans)


def _verdict(request: Request, writer: Writer) -> Verdict:
    findings = request.findings
    # With strays, the agreement counts the scatter, and the story has counted the clones.
    extent = [] if findings.clones else [findings.extent]
    return Verdict(
        findings.grade,
        writer.finding(findings.verdict),
        writer.findings([*findings.story, *extent, *filter(None, [findings.weights])]),
        warnings=[writer.finding(without_advice(warning)) for warning in findings.warnings],
        findings=list(map(writer.finding, findings.notable)),
    )


def _share_page(
    request: Request, writer: Writer, top: list[Block], sections: dict[str, Section], room: float
) -> Picture | None:
    """Divide the room between the lists and a picture, unless no picture that fits can be read."""

    def named() -> list[str]:
        return labels_named([*top, *(x for part in sections.values() for x in part.first_part())])

    _give_out(sections, _FIRST, room)
    # Large trees would fill any room, and are slow to draw again.
    small, wanted = pictures.nodes_in(request) <= _QUICKLY_DRAWN, float(pictures.WHOLE_PAGE)
    if small:
        wanted = pictures.overview(request, writer, named(), wanted).height
    least = min(wanted, _LEAST_PICTURE) if small else _USUAL_PICTURE
    given = _give_out(sections, _BEFORE_THE_PICTURE, room - least)
    given += _give_out(sections, _AFTER_THE_PICTURE, room - min(wanted, _USUAL_PICTURE))
    # The more the text names, the less of the picture can be folded.
    for tries_left in reversed(range(_MOST_REDRAWN if small else _FEWEST_REDRAWN)):
        left = max(room - _height(sections), _SMALLEST_PICTURE)
        picture = pictures.overview(request, writer, named(), left)
        fits = pictures.is_legible(picture) and picture.height + _height(sections) <= room
        if fits and (not given or _shows(picture, named(), request, writer)):
            return picture
        if not given:
            break
        # Give up a part of what was optional, so that none is left at the last try.
        for _ in range(ceil(len(given) / max(tries_left, 1))):
            sections[given.pop()].shown -= 1
    _give_out(sections, (*_BEFORE_THE_PICTURE, *_AFTER_THE_PICTURE), room)
    return None


def _shows(picture: Picture, labels: Sequence[str], request: Request, writer: Writer) -> bool:
    """A picture of clones has no need to spell out the labels that the text knows them by."""
    return request.comparison.has_strays or picture.spells(writer.name(x).text for x in labels)


def _height(sections: dict[str, Section]) -> float:
    return sum(section.height for section in sections.values())


def _give_out(sections: dict[str, Section], quotas: Quotas, room: float) -> list[str]:
    """Show more entries while all the sections fit in the room, and list whose they are."""
    given = []
    room -= _height(sections)
    for name, quota in quotas:
        section = sections[name]
        room += section.height
        while section.shown < min(quota, len(section.entries)):
            section.shown += 1
            if section.height > room:
                section.shown -= 1
                break
            given.append(name)
        room -= section.height
    return given
