import pandas as pd
import pytest
from support.project import Project


def test_providence_from_its_file_to_the_references_levels(reference, tmp_path):
    record = reference / "gauges/providence_8454000.csv.gz"
    output = Project(tmp_path).surgemax("analyse", str(record), "--latitude", "41.807")
    results = tmp_path / "surgemax-providence_8454000/results"
    assert f"Report: {results / 'report.html'}" in output
    assert "100-year  2.39 m" in output
    assert "Left out 2021" in output

    def ours_and_known(name, known_name):
        ours = pd.read_csv(results / f"stations/providence_8454000/{name}.csv", index_col=0)
        return ours, pd.read_csv(reference / f"reference/providence_{known_name}.csv", index_col=0)

    ours, known = ours_and_known("maxima", "maxima")
    assert ours["observed"].equals(known["observed"].drop(2021))
    ours, known = (table[:5] for table in ours_and_known("constituents", "constituents"))
    assert ours["amplitude"].to_dict() == pytest.approx(known["amplitude"].to_dict(), abs=0.003)
    assert ours["phase"].to_dict() == pytest.approx(known["phase"].to_dict(), abs=1.5)
    ours, known = ours_and_known("return_levels", "fits")
    for estimator, row in known.iterrows():
        assert ours.loc[estimator, "level"].tolist() == pytest.approx(
            row.iloc[-3:].tolist(), rel=0.02
        )


def test_a_missing_file_or_a_bad_flag_is_refused_before_any_work(tmp_path):
    project = Project(tmp_path)
    assert "No file matches 'gone.csv'" in project.surgemax("analyse", "gone.csv", succeeds=False)
    (tmp_path / "a.csv").write_text("time,level\n")
    assert "Unknown unit" in project.surgemax(
        "analyse", "a.csv", "--units", "yards", succeeds=False
    )
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv"]
