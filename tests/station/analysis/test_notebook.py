import nbformat
from nbclient import NotebookClient
from support.project import ROOT


def test_the_example_notebook_runs_and_shows_its_plots(tmp_path, providence):
    (tmp_path / providence.name).symlink_to(providence)
    notebook = nbformat.read(ROOT / "examples/one_station.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert sum("image/svg+xml" in data for data in shown) == 2
    assert any("Still water" in data.get("text/html", "") for data in shown)
    assert (tmp_path / "providence-example/results/report.html").exists()
