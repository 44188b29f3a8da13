"""Run every compound that has Tc, Pc and ω through `saturation`: ``python -m tests.benchmarks.survey``."""

import warnings
from collections import Counter

import numpy as np

from tests.chemical.compounds import all_compounds
from thermo_srk_mline import MLineSRK

TR = np.array([0.3, 0.5, 0.7, 0.9, 0.999, 1 - 1e-9])
REFUSALS = {"MW=": "no molar mass", "mixture": "a mixture", "must be above -1": "m ≤ −1"}


def outcome(CAS):
    """Say what becomes of a compound. Anything but ordered states or a known refusal is an error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            eos = MLineSRK.from_chemical(CAS)
        except ValueError as error:
            (reason,) = (reason for text, reason in REFUSALS.items() if text in str(error))
            return f"refused: {reason}"
    sat = eos.saturation(T=TR * eos.Tc)
    assert eos.substance.CAS == CAS
    assert np.all(
        (eos.b < sat.V_l) & (sat.V_l < sat.V_mline) & (sat.V_mline < sat.V_g) & (sat.V_g < np.inf)
    ), CAS
    assert np.all(np.diff([0, *sat.P, eos.Pc]) > 0), CAS
    assert np.all(np.isfinite(sat.Hvap) & (sat.Hvap > 0)), CAS
    return "ordered, with a warning" if caught else "ordered"


if __name__ == "__main__":
    for name, count in Counter(map(outcome, all_compounds())).most_common():
        print(f"{count:6} {name}")
