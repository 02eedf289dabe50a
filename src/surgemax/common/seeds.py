"""Random streams named by what they are for, so that job order and core count change nothing."""

import hashlib

import numpy as np


def generator(seed: int, *identity: object) -> np.random.Generator:
    """The generator for `identity`, such as `("bootstrap",)`, under the config's seed."""
    digest = hashlib.sha256("/".join(map(str, identity)).encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest[:16], "big")])
