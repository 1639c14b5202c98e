"""The trees in a workbook: each sheet is read as its text would be."""

from dataclasses import replace

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.facts import fact
from regraft.base.option_names import option
from regraft.formats.document import Document
from regraft.formats.drafts import Draft
from regraft.formats.faults import Fault
from regraft.formats.readers import tables
from regraft.formats.registry import drafts_in
from regraft.formats.roles import are_numbers, header_named
from regraft.formats.workbooks import sheets


def read(document: Document) -> list[Draft]:
    if document.archive is None:
        raise Fault("A file in the format xlsx is a zip archive, and this is not.")
    texts = sheets(document.archive)
    found: dict[str, list[Draft]] = {}
    for name, text in texts.items():
        sheet = replace(
            document, text=text, archive=None, dialect=document.dialect_unless("xlsx"), notes=[]
        )
        try:
            drafts = drafts_in(sheet)
        except RegraftError as error:
            # A supplement has many sheets that are no trees, but a broken tree must not vanish.
            if len(texts) == 1 or _has_header(sheet):
                place = error.place.replace("line", "row") if isinstance(error, Fault) else ""
                raise Fault(f"In the sheet {quoted(name)}{place}: {error}") from None
            continue
        for draft in drafts:
            draft.notes[:0] = sheet.notes
        found[name] = drafts
    if not found:
        raise Fault(
            f"None of its sheets ({quoted_sample(texts)}) is a tree. Give one a 'node' and a "
            f"'parent' column, or name its own with {option('columns')}."
        )
    if skipped := [name for name in texts if name not in found]:
        document.notes.append(fact("sheets-skipped", sheets=skipped))
    if len(found) > 1:
        for name, drafts in found.items():
            for position, draft in enumerate(drafts):
                draft.name = name if len(drafts) == 1 else f"{name}_{draft.name or position}"
    return [draft for drafts in found.values() for draft in drafts]


def _has_header(sheet: Document) -> bool:
    parent = {"parent": sheet.roles.get("parent", "")}
    if not are_numbers(parent):
        return header_named(sheet.text, parent) is not None
    return tables.recognises(sheet.text)
