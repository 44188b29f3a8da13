"""Times the flashers against thermo's, one state at a time: ``python -m tests.benchmarks.flashers``."""

import sys

import numpy as np
import thermo

import thermo_srk_mline as mline
from tests.benchmarks.harness import header, looped, row, worst
from tests.flashers import cubic_flasher


def compare(label, theirs, ours, states, pair, target, turns, **common):
    """Time both flashers on the `pair` of each state. The error is in V, against thermo's."""
    specs = [{name: state.value(name) for name in pair.split()} | common for state in states]
    peer, own = (looped(lambda spec, each=each: each.flash(**spec), specs) for each in (theirs, ours))
    error = worst(*([state.V() for state in run()] for run in (own, peer)))
    row(f"({pair.replace(' ', ', ')}), {label}", peer, own, len(specs), target, error, turns)


def pure():
    header("Toluene in two phases: MLineFlash against FlashPureVLS with SRKMIX")
    theirs = cubic_flasher(thermo.FlashPureVLS, thermo.SRKMIX, "toluene")
    ours = cubic_flasher(mline.MLineFlash, mline.MLineSRKMIX, "toluene")
    rng = np.random.default_rng(0)
    states = [ours.flash(T=rng.uniform(300.0, 570.0), VF=rng.uniform()) for _ in range(60)]
    for pair, target in (("T VF", 1.3), ("P VF", 1.6), ("P H", 1.6)):
        compare("two phases", theirs, ours, states, pair, target, 61)


if __name__ == "__main__":
    sections = {each.__name__: each for each in (pure,)}
    for name in sys.argv[1:] or sections:
        sections[name]()
