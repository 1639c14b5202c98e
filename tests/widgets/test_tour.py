"""The tour runs, and what it leaves behind shows without a kernel."""

import shutil
from xml.etree import ElementTree

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from tests.support.corpus import PROJECT

WIDGET = "application/vnd.jupyter.widget-view+json"


def test_the_tour_runs_and_every_view_leaves_a_picture(tmp_path, monkeypatch):
    for variable in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(variable, str(tmp_path / variable))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    folder = shutil.copytree(PROJECT / "examples", tmp_path / "examples")
    shipped = set(folder.iterdir())
    tour = nbformat.read(folder / "tour.ipynb", as_version=4)
    NotebookClient(tour, timeout=240, resources={"metadata": {"path": folder}}).execute()

    views = 0
    for outputs in (cell.get("outputs", []) for cell in tour.cells):
        assert not [output.text for output in outputs if "Error" in output.get("text", "")]
        bundles = [output.get("data", {}) for output in outputs]
        if any(WIDGET in bundle for bundle in bundles):
            views += 1
            (still,) = [bundle for bundle in bundles if "image/svg+xml" in bundle]
            assert WIDGET not in still
            assert ElementTree.fromstring(still["image/svg+xml"]).tag.endswith("svg")
    assert views == 5
    assert HTMLExporter().from_notebook_node(tour)[0].count('class="regraft-still-') == views
    (report,) = tmp_path.glob("*/report.html")
    assert "<svg" in report.read_text("utf-8")
    assert set(folder.iterdir()) == shipped
