"""A script imports this first, so that the warm server may run it; see `surgemax.pipeline.warm`."""

from importlib import import_module

from surgemax.pipeline.warm import hand_over

hand_over()
import_module("surgemax.pipeline.quick_start")
