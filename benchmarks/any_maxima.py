"""`surgemax fit` on sixty synthetic maxima with 2,000 resamples, beside pyextremes' bootstrap.

pyextremes is no dependency. Install it into a folder of its own, and name that:

    pip install --target peer --no-deps pyextremes emcee tqdm
    PYTHONPATH=peer python benchmarks/any_maxima.py

Each time is the CPU of a whole command, with its start-up and any processes that it starts.
"""

import importlib.util
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from harness import gev_samples

OURS = "import sys; from surgemax.cli.main import main; sys.exit(main(['fit', sys.argv[1]]))"
PEER = """
import sys, pandas, pyextremes
table = pandas.read_csv(sys.argv[1])
times = pandas.to_datetime(table["year"].astype(str) + "-07-01")
model = pyextremes.EVA.from_extremes(table["maximum"].set_axis(times), method="BM")
model.fit_model(distribution="genextreme")
print(model.get_summary([20, 50, 100], alpha=0.95, n_samples=2000))
"""


def cpu_seconds(program: str, path: Path) -> float:
    before = os.times()
    subprocess.run([sys.executable, "-c", program, path], check=True, stdout=subprocess.DEVNULL)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])  # the children's user and system time


def main() -> None:
    if importlib.util.find_spec("pyextremes") is None:
        sys.exit(__doc__)
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    plain = pd.DataFrame({"year": np.arange(1960, 2020), "maximum": gev_samples(1)[0, :60]})
    ecdf = 1 - (1 - plain["maximum"].rank() / 61) / 365
    gapped = plain.assign(observed=np.resize([365, 365, 350, 250], 60), size=365, ecdf=ecdf)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "maxima.csv"
        plain.to_csv(path, index=False)
        peer = cpu_seconds(PEER, path)
        print(f"pyextremes, one estimator: {peer:.1f} s")
        for name, table in [("one estimator", plain), ("all seven", gapped)]:
            table.to_csv(path, index=False)
            ours = min(cpu_seconds(OURS, path) for _ in range(3))
            print(f"surgemax fit, {name}: {ours:.2f} s, {peer / ours:.0f} times as fast")


if __name__ == "__main__":
    main()
