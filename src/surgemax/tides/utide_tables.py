"""UTide's constituent tables and nodal corrections, without the rest of UTide.

`import utide` loads its solver and with it `scipy.signal`, which takes longer than fitting a
century of tides. Its folder is imported under another name instead, which skips its `__init__`.
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

_ALIAS = "_surgemax_utide"

if (_spec := find_spec("utide")) is None:
    raise ModuleNotFoundError("No module named 'utide'", name="utide")
sys.modules[_ALIAS] = ModuleType(_ALIAS)
sys.modules[_ALIAS].__path__ = list(_spec.submodule_search_locations or [])

_harmonics = import_module(f"{_ALIAS}.harmonics")
FUV = _harmonics.FUV
CYCLES_PER_HOUR = _harmonics.const.freq
INDEX = {name: index for index, name in enumerate(_harmonics.const.name)}
