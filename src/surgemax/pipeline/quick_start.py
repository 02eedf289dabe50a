"""Import this first in a short-lived process of our own: it saves about a fifth of its CPU time.

It changes the whole process, so the library itself never imports it.
"""

import atexit
import ctypes
import gc
import sys

MEGABYTE = 1 << 20
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3  # glibc's names

# Otherwise the collector walks the objects of NumPy, pandas and SciPy again and again as they load.
gc.set_threshold(200_000)
atexit.register(gc.freeze)  # and once more at the end

# Otherwise each hourly array goes back to the system, and the next is paged in afresh.
if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
    mallopt(M_MMAP_THRESHOLD, 32 * MEGABYTE)
    mallopt(M_TRIM_THRESHOLD, 128 * MEGABYTE)
