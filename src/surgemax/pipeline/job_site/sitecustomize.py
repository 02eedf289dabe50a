"""Python runs this as a job starts, because `warm.start_server` puts its folder on the path.

Snakemake's preamble, which takes longer than many a job, comes before a script's own first import.
So a script that would hand itself over there is handed over here.
"""

import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

with suppress(OSError, ImportError):  # no script, or an environment of its own
    if b"\nimport surgemax.pipeline.warm_start" in Path(sys.argv[0]).read_bytes():
        import_module("surgemax.pipeline.warm").hand_over()

# Give way to the installation's own module of this name, if it has one.
sys.path[:] = [folder for folder in sys.path if Path(folder) != Path(__file__).parent]
ours = sys.modules.pop(__name__)
try:
    import_module(__name__)
except ModuleNotFoundError:
    sys.modules[__name__] = ours
