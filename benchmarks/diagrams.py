"""The report of a large causal diagram, against the second of processor time that it may take."""

import random
import time
from itertools import combinations

import epimagic
from benchmarks.measure import row


def tangle(seed, variables=40, arrows=120):
    """Its exposure and outcome come late, so that most of the others are their causes."""
    pairs = random.Random(seed).sample(list(combinations(range(variables), 2)), arrows)
    text = "\n".join([*(f"v{n}" for n in range(variables)), *(f"v{a} -> v{b}" for a, b in pairs)])
    return text, {"exposure": f"v{variables - 8}", "outcome": f"v{variables - 1}"}


def rows():
    times = []
    for seed in range(20):
        text, roles = tangle(seed)
        start = time.process_time()
        epimagic.dag(text, **roles).to_html()
        times.append(time.process_time() - start)
    yield row(
        "the slowest of 20 diagrams of 40 variables and 120 arrows: a second", max(times), 1, 1
    )
