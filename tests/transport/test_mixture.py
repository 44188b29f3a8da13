"""Viscosity and conductivity of mixtures."""

import pickle

import numpy as np
import pytest
from chemicals import Wilke

from thermo_srk_mline import MLinePR, MLinePRMIX, MLinePRMIXTranslatedConsistent, SubstanceWarning


def mixture(*names, **options):
    return MLinePRMIX.from_chemical(dict.fromkeys(names, 1.0), kijs=np.zeros((len(names),) * 2), **options)


@pytest.fixture(scope="module")
def gas():
    return mixture("methane", "propane", "hexane")


#: T, P, and mu and k from CoolProp 8.1's correlations for the blend itself, and the deviation allowed.
REAL = {
    "air": [
        (300.0, 1e5, 1.854e-05, 0.02638, 0.02),
        (1000.0, 10e5, 4.333e-05, 0.06775, 0.02),
        (300.0, 200e5, 2.370e-05, 0.03757, 0.09),
    ],
    "R410A": [
        (270.0, 20e5, 1.749e-04, 0.1064, 0.07),
        (300.0, 5e5, 1.309e-05, 0.01391, 0.07),
    ],
}


@pytest.mark.parametrize("name", REAL)
def test_values_are_the_real_blends(name):
    T, P, mu, k, allowed = np.transpose(REAL[name])
    states = MLinePRMIXTranslatedConsistent.from_chemical(name, tuned=True).state(T=T, P=P)
    assert (abs(states.mu / mu - 1) < allowed).all()
    assert (abs(states.k / k - 1) < allowed).all()


def test_one_component_alone_has_the_pure_fluids_values(gas):
    T, P = [250.0, 380.0, 500.0], [10e5, 60e5, 1e5]
    pure = MLinePR.from_chemical("propane").state(T=T, P=P)
    for states in gas.state(T=T, P=P, zs=[0.0, 1.0, 0.0]), mixture("propane").state(T=T, P=P):
        for name in "mu", "k", "nu", "Prandtl":
            assert getattr(states, name) == pytest.approx(getattr(pure, name), rel=1e-9)


def test_a_dilute_gas_follows_wilkes_rule():
    names, zs = ("hydrogen", "nitrogen", "propane"), [0.4, 0.25, 0.35]
    eos = mixture(*names)
    with pytest.warns(SubstanceWarning, match="hydrogen: it is a quantum fluid"):
        pure = eos.state(T=300.0, P=0.01, zs=np.eye(3)).mu
    assert eos.state(T=300.0, P=0.01, zs=zs).mu == pytest.approx(Wilke(zs, pure.tolist(), eos.MWs), rel=1e-8)


def test_a_liquid_lies_between_its_components():
    x = np.linspace(0.0, 1.0, 11)
    states = mixture("hexane", "hexadecane").state(T=298.15, P=1e5, zs=np.transpose([1 - x, x]))
    assert (np.diff([states.mu, states.k]) > 0.0).all()
    assert (states.mu >= states.mu[0] ** (1 - x) * states.mu[-1] ** x * (1 - 1e-12)).all()


def test_two_phases_are_refused_and_each_has_its_own(gas):
    state = gas.state(T=300.0, P=20e5)
    with pytest.raises(ValueError, match=r"Two phases have no one nu.*liquid.nu and gas.nu"):
        _ = state.nu
    assert np.isnan(gas.state(T=[300.0, 600.0], P=20e5, errors="nan").k).tolist() == [True, False]
    bubble, dew = gas.state(T=300.0, VF=0.0, zs=state.xs), gas.state(T=300.0, VF=1.0, zs=state.ys)
    for name in "mu", "k", "nu", "Prandtl":
        assert getattr(state.liquid, name) == pytest.approx(getattr(bubble, name), rel=1e-6)
        assert getattr(state.gas, name) == pytest.approx(getattr(dew, name), rel=1e-6)
    assert np.isnan(gas.state(T=600.0, P=20e5).liquid.mu)
    assert pickle.loads(pickle.dumps(state)).gas.k == state.gas.k


def test_floats_arrays_and_compiled_code_agree(gas):
    pytest.importorskip("numba")
    rng = np.random.default_rng(0)
    T, P, zs = rng.uniform(200.0, 700.0, 40), 10 ** rng.uniform(4, 8, 40), rng.dirichlet([1.0] * 3, 40)
    arrays, compiled = (gas.state(T=T, P=P, zs=zs, errors="nan") for _ in range(2))
    compiled._backend = "numba"  # This spares compiling the flash.
    for name in "mu", "k":
        np.testing.assert_allclose(getattr(compiled, name), getattr(arrays, name), rtol=1e-11)
        ones = [getattr(gas.state(T=T[i], P=P[i], zs=zs[i], errors="nan"), name) for i in range(5)]
        np.testing.assert_allclose(ones, getattr(arrays, name)[:5], rtol=1e-8)
    assert 0 < np.isnan(arrays.mu).sum() < 30


def test_a_solution_in_water_is_warned_of_and_its_vapour_is_not():
    eos = mixture("methanol", "water")
    assert eos.state(T=450.0, P=1e5).mu == pytest.approx(1.5e-5, rel=0.05)
    liquid = eos.state(T=300.0, P=1e5, zs=[0.94, 0.06])
    with pytest.warns(SubstanceWarning, match="viscosity of a solution in water"):
        assert liquid.mu > 0.0


def test_the_components_sources_and_estimates_are_told():
    eos = mixture("R1132a", "R32")
    assert [each["mu_l"].estimated for each in eos.transport_sources()] == [True, False]
    state = eos.state(T=300.0, P=1e5)
    with pytest.warns(SubstanceWarning, match="LETSOU_STIEL"):
        assert state.mu > 0.0
    nameless = MLinePRMIX(
        Tcs=[190.6, 305.3], Pcs=[46e5, 48.7e5], omegas=[0.01, 0.1], zs=[0.5, 0.5], T=300, P=1e5
    )
    with pytest.raises(ValueError, match="has no name"):
        _ = nameless.state(T=300.0, P=1e5).mu
