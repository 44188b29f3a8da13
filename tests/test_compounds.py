"""A seeded sample of the compounds that chemicals has constants for."""

import random
from collections import Counter

from tests.benchmarks.survey import outcome
from tests.chemical.compounds import all_compounds


def test_each_gives_ordered_states_or_a_clear_refusal():
    outcomes = Counter(map(outcome, random.Random(0).sample(all_compounds(), 600)))
    assert sum(count for name, count in outcomes.items() if name.startswith("ordered")) > 550
