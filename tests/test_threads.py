"""Whatever is built on first use, when two threads are first."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import numpy as np
import pytest

from thermo_srk_mline import MLinePR, MLinePRTranslatedConsistent

NEW_PROCESS = """
import sys
from concurrent.futures import ThreadPoolExecutor
from thermo_srk_mline import MLinePR
sys.setswitchinterval(1e-5)
def H(_):
    return MLinePR.from_chemical("2-methylthiophene").state(T=400.0, P=1e5).H
with ThreadPoolExecutor(4) as pool:
    assert set(pool.map(H, range(4))) == {H(0)}
"""


def raced(work, items):
    """Return what two threads get, which set out on each item together."""
    barrier, usual = Barrier(2, timeout=120), sys.getswitchinterval()

    def each_in_step():
        try:
            return [(barrier.wait(), work(each))[1] for each in items]
        except Exception:
            barrier.abort()
            raise

    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(2) as pool:
            return [run.result() for run in [pool.submit(each_in_step) for _ in range(2)]]
    finally:
        sys.setswitchinterval(usual)


def test_compiled_code_keeps_the_numbers_of_each_new_twin():
    pytest.importorskip("numba")
    twins = [
        MLinePR(Tc=300.0 + 0.01 * i, Pc=4e6, omega=0.1, T=250.0, P=1e5, backend="numba") for i in range(2000)
    ]

    def pressure(eos, **options):
        return eos.state(T=250.0, VF=0.5, **options).P

    found = [*raced(pressure, twins), [pressure(eos) for eos in twins]]
    expected = [pressure(eos, backend="numpy") for eos in twins]
    np.testing.assert_allclose(found, [expected] * 3, rtol=1e-13)


def test_tables_and_properties():
    def twins():
        return [MLinePRTranslatedConsistent.from_chemical("propane", omega=0.15 + 1e-3 * i) for i in range(5)]

    def entropy(eos):
        return eos.state(P=1e6, H=np.linspace(-2e4, 1e4, 200)).S

    np.testing.assert_array_equal(raced(entropy, twins()), [list(map(entropy, twins()))] * 2)
    results = [eos.saturation(T=np.linspace(200.0, 300.0, 200)) for eos in twins()]
    for work, items in ((lambda eos: eos.HeatCapacityGas, twins()), (lambda each: each.Cp_l, results)):
        assert all(ours is theirs for ours, theirs in zip(*raced(work, items), strict=True))


def test_chemicals_tables():
    subprocess.run([sys.executable, "-c", NEW_PROCESS], check=True)
