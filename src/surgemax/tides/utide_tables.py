"""UTide's constituent tables and nodal corrections, without the rest of UTide.

`import utide` loads its solver and with it `scipy.signal`, which takes longer than fitting a
century of tides. So a bare package stands in for UTide's while the tables load.
"""

import sys
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from types import ModuleType


def _load_harmonics() -> ModuleType:
    if "utide" in sys.modules or (spec := find_spec("utide")) is None:
        return import_module("utide.harmonics")
    sys.modules["utide"] = module_from_spec(spec)
    try:
        return import_module("utide.harmonics")
    finally:  # so that a later `import utide` gets the whole of it
        for name in [name for name in sys.modules if name.partition(".")[0] == "utide"]:
            del sys.modules[name]


_harmonics = _load_harmonics()
FUV = _harmonics.FUV
CYCLES_PER_HOUR = _harmonics.const.freq
INDEX = {name: index for index, name in enumerate(_harmonics.const.name)}
