"""Sheets of .xlsx files, as trees and as the tables beside them."""

import datetime
import io
import zipfile

import openpyxl
import pytest

import regraft
from regraft.formats import Upload, faults, read_renames, workbooks
from tests.formats.archive_files import zipped
from tests.formats.outline import codes, outline, outlines, refusal

TREE = [["Table S3"], [], ["Clone", "Parent"], [1, None], [2.0, 1], [3, 1]]
CLUSTERS = [["Gene", "Cluster"], ["A", 1], ["B", 2], ["C", 3]]


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def altered(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members["xl/worksheets/sheet2.xml"] = change(members["xl/worksheets/sheet2.xml"])
    return zipped(members)


def test_each_sheet_that_is_a_tree_gives_one():
    data = workbook(About=[["Our trees, by patient."]], P=TREE, Q=[["GL", "A"]], hidden=TREE)
    assert outlines(data) == "P=1(2 3); Q=*(A)"
    assert "sheets-skipped" in codes(data)


def test_cells_keep_their_text():
    rows = [["node", "parent", "label"], [1, None, 'A"\nB'], [2, 1, datetime.date(2020, 9, 2)]]
    assert outlines(workbook(P=rows)) == 'A"+B(2-Sep)'
    assert "date-label" in codes(workbook(P=rows))


def test_the_tables_beside_a_tree(tmp_path):
    path = tmp_path / "s.xlsx"
    path.write_bytes(workbook(Tree=TREE, Variants=CLUSTERS))
    for clusters in ("auto", path, f"{path}#Variants", f"{path}#Variants#Cluster"):
        assert outline(regraft.read(path, clusters=clusters)[0]) == "A(B C)"
    both = Upload("s.xlsx", workbook(P=CLUSTERS, Q=CLUSTERS))
    assert "any of the sheets 'P', 'Q'" in refusal("(2)1;", clusters=both)
    assert read_renames(Upload("r.xlsx", workbook(P=[["old", "new"], ["A", "B"]]))) == {"A": "B"}


def test_a_broken_tree_is_not_skipped():
    data = workbook(P=TREE, Q=[*TREE, [4, None]])
    assert "In the sheet 'Q', row 7: There are several roots" in refusal(data)
    assert "None of its sheets" in refusal(workbook(P=CLUSTERS, Q=[["Nothing."]]))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda xml: b'<!DOCTYPE w [<!ENTITY x "y">]>' + xml[xml.index(b"<worksheet") :],
            "entities",
        ),
        (lambda xml: xml[:-30], "damaged"),
        (lambda xml: xml + b" " * 2**21, "more than 1 MB"),
        (lambda xml: xml.replace(b'<row r="6"', b'<row r="999999999"'), "more than 1,000 nodes"),
    ],
)
def test_workbooks_past_the_limits(change, message, monkeypatch):
    monkeypatch.setattr(faults, "MAX_BYTES", 2**20)
    monkeypatch.setattr(faults, "MAX_NODES", 1000)
    assert message in refusal(altered(workbook(P=TREE), change))


def test_remarks_beside_and_below_a_table_however_far_away():
    rows = [["parent", "child"], ["A", "B", "checked by AB"], {"A": "A", "B": "C", "XFD": "x"}]
    data = workbook(P=[*rows, [], ["Source: run 3"]])
    assert outlines(data) == "A(B C)"
    assert regraft.parse(data)[0].notes[0].evidence["lines"] == [2, 3, 5]


def test_too_many_empty_cells(monkeypatch):
    monkeypatch.setattr(workbooks, "_MOST_BLANKS", 20_000)
    assert "so far apart" in refusal(workbook(P=[*TREE, {"XFD": "x"}, {"XFD": "x"}]))
