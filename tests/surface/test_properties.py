"""The derivatives of a state, on the dome's edge and of the third order."""

import numpy as np
import pytest
import thermo

import thermo_srk_mline as mline
from thermo_srk_mline import MLinePR


def test_known_values(backend):
    steam = MLinePR.from_chemical("water", backend=backend).state(T=813.15, P=24e6)
    assert steam.isentropic_exponent == pytest.approx(1.4140, abs=5e-5)
    CO2 = MLinePR.from_chemical("CO2", backend=backend).state(T=320.0, P=1e7)
    found = CO2.isothermal_compressibility, CO2.isobaric_expansion, CO2.phi
    assert found == pytest.approx((2.5709e-7, 0.042161, 0.603828), rel=2e-5)


def test_what_needs_no_heat_capacity(ethane):
    table = ethane.state(T=np.linspace(200.0, 400.0, 30), P=1e6).to_dataframe()
    assert table[["phi", "fugacity", "isothermal_compressibility", "isobaric_expansion"]].gt(0).all(axis=None)


def test_a_saturated_phase_has_its_own_derivatives(backend):
    eos = mline.MLinePRTranslatedConsistent.from_chemical("R32", tuned=True, backend=backend)
    liquid = eos.state(P=1e6, VF=0)
    assert liquid.phase == "VL"
    assert (liquid.Cp_mass, liquid.speed_of_sound_mass) == pytest.approx((1855, 563), abs=1)
    sat = eos.saturation(T=eos.Tc * (1.0 - np.geomspace(0.6, 1e-5, 30)))
    for VF, side in ((0.0, "l"), (1.0, "g")):
        for edge in (eos.state(T=sat.T, VF=VF), eos.state(P=sat.P, H=getattr(sat, f"H_{side}"))):
            for name in ("Cp", "Cv", "speed_of_sound"):
                np.testing.assert_allclose(getattr(edge, name), getattr(sat, f"{name}_{side}"), rtol=1e-9)


@pytest.mark.parametrize("twin", [MLinePR, mline.MLineSRKTranslatedConsistent])
def test_the_fundamental_derivative_follows_the_isentrope(twin, backend):
    eos = twin.from_chemical("propane", backend=backend)
    wet = eos.state(T=[[150.0], [300.0], [365.0]], VF=[0.02, 0.5, 0.98])
    dry = eos.state(T=[[100.0], [300.0], [375.0], [900.0]], P=[1e4, 5e6, 1e8])
    for states in (wet, dry):
        low, high = (eos.state(S=states.S, V=states.V * (1.0 + step)) for step in (1e-8, -1e-8))
        differenced = 1.0 + np.log(high.speed_of_sound / low.speed_of_sound) / 2e-8
        np.testing.assert_allclose(states.fundamental_derivative, differenced, rtol=2e-5, atol=2e-5)


def test_the_fundamental_derivative_of_van_der_Waals_fluid_with_a_constant_Cv():
    """It has a closed form, and is negative beside the dome if the molecule is large."""
    R = 8.31446261815324
    Cp = thermo.HeatCapacityGas(
        extrapolation=None, DIPPR100_parameters={"own": {"A": 81.0 * R, "Tmin": 250.0, "Tmax": 900.0}}
    )
    eos = mline.MLineVDW(Tc=500.0, Pc=2e6, T=300.0, P=1e5, HeatCapacityGas=Cp)
    states = eos.state(T=[250.0, 400.0, 490.0, 500.0, 900.0], P=[1e7, 1e4, 1.82e6, 3e6, 1e6])
    V, gamma = states.V, 1.0 + 1.0 / 80.0
    push, pull = gamma * R * states.T / (V - eos.b) ** 2, 2.0 * eos.a / V**3
    exact = 0.5 * ((gamma + 1.0) * push * V / (V - eos.b) - 3.0 * pull) / (push - pull)
    assert exact[2] < 0.0
    np.testing.assert_allclose(states.fundamental_derivative, exact, rtol=1e-9)


def test_the_fundamental_derivative_beside_a_kink():
    eos = mline.MLineTWUPR.from_chemical("propane")
    for side in (-1.0, 1.0):
        near, nearer = eos.state(
            T=eos.Tc * (1.0 + side * np.array([1e-6, 1e-12])), P=1e7
        ).fundamental_derivative
        assert nearer == pytest.approx(near, rel=1e-4)
