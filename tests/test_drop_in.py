"""thermo's own flashes, with only the class name changed."""

import json
import pickle

import pytest
from chemicals.exceptions import PhaseExistenceImpossible
from thermo import SRK, SRKMIX, FlashPureVLS, FlashVL, FlashVLN

from tests.flashers import activity_flasher, cubic_flasher
from thermo_srk_mline import MLineSRK, MLineSRKMIX, quintic

FLUIDS = ["helium", "hydrogen", "nitrogen", "carbon dioxide", "water", "decane", "eicosane"]
# The quintic's tolerance is its own error in V_g and in the departures.
METHODS = pytest.mark.parametrize(
    ("method", "tolerance"), [("universal", 1e-8), ("exact", 1e-8), ("quintic", 1e-2)]
)


def options(method, Tc, omega):
    return {"method": method, "coefficients": quintic.refit(Tc, omega) if method == "quintic" else None}


@METHODS
@pytest.mark.parametrize("name", FLUIDS)
def test_saturation_methods(name, method, tolerance):
    fluid = MLineSRK.from_chemical(name)
    arguments = {"Tc": fluid.Tc, "Pc": fluid.Pc, "omega": fluid.omega, "T": 300.0, "P": 1e5}
    ours, theirs = MLineSRK(**arguments, **options(method, fluid.Tc, fluid.omega)), SRK(**arguments)
    for T in (0.35 * fluid.Tc, 0.7 * fluid.Tc, 0.99 * fluid.Tc):
        for each in ("Psat", "dPsat_dT", "V_l_sat", "V_g_sat", "Hvap", "phi_sat", "dphi_sat_dT"):
            assert getattr(ours, each)(T) == pytest.approx(getattr(theirs, each)(T), rel=tolerance), each
        assert ours.Tsat(theirs.Psat(T)) == pytest.approx(T, rel=tolerance)


@METHODS
@pytest.mark.parametrize("name", FLUIDS)
def test_pure_flashes(name, method, tolerance):
    theirs = cubic_flasher(FlashPureVLS, SRKMIX, name)
    Tc, Pc, omega = theirs.constants.Tcs[0], theirs.constants.Pcs[0], theirs.constants.omegas[0]
    ours = cubic_flasher(FlashPureVLS, MLineSRKMIX, name, **options(method, Tc, omega))
    wet, hot = theirs.flash(T=0.75 * Tc, VF=0.4), theirs.flash(T=1.2 * Tc, P=0.5 * Pc)
    specs = [
        {"T": wet.T, "VF": 0.4},
        {"P": wet.P, "VF": 0.4},
        {"T": hot.T, "P": hot.P},
        {"T": wet.T, "P": 2 * Pc},
    ]
    specs += [{"P": state.P, X: getattr(state, X)()} for state in (wet, hot) for X in "HSU"]
    specs += [{"V": hot.V(), X: hot.value(X)} for X in "TPU"] + [
        {"T": wet.T, "S": wet.S()},
        {"VF": 0.4, "H": wet.H()},
    ]
    for spec in specs:
        a, b = ours.flash(**spec), theirs.flash(**spec)
        assert a.phase == b.phase
        assert (a.T, a.P, a.V(), a.VF) == pytest.approx((b.T, b.P, b.V(), b.VF), rel=tolerance), spec

    pure = MLineSRK(Tc, Pc, omega, T=300.0, P=1e5, **options(method, Tc, omega))
    assert ours.flash(T=wet.T, VF=0.4).P == pure.Psat(wet.T) != wet.P
    assert ours.flash(P=wet.P, VF=0.4).T == pure.Tsat(wet.P)
    for spec in ({"T": 1.1 * Tc}, {"P": 1.1 * Pc}):
        with pytest.raises(PhaseExistenceImpossible):
            ours.flash(**spec, VF=0.5)


@pytest.mark.parametrize("method", ["universal", "exact", "quintic"])
@pytest.mark.parametrize("flash_class", [FlashVL, FlashVLN])
def test_mixture_flashes_are_thermos(flash_class, method):
    names, zs = ("methane", "decane", "water" if flash_class is FlashVLN else "propane"), [0.3, 0.3, 0.4]
    ours, theirs = (
        cubic_flasher(flash_class, MLineSRKMIX, *names, method=method),
        cubic_flasher(flash_class, SRKMIX, *names),
    )
    start = theirs.flash(T=320.0, P=1e6, zs=zs)
    assert start.phase_count == (3 if flash_class is FlashVLN else 2)
    for spec in (
        {"T": 320.0, "P": 1e6},
        {"P": 1e6, "VF": 1.0},
        {"T": 450.0, "VF": 1.0},
        {"P": 1e6, "H": start.H()},
    ):
        a, b = ours.flash(zs=zs, **spec), theirs.flash(zs=zs, **spec)
        assert (a.T, a.P, a.betas, a.gas.zs, a.H()) == (b.T, b.P, b.betas, b.gas.zs, b.H())


def test_flashers_and_states_can_be_stored():
    flasher = cubic_flasher(FlashPureVLS, MLineSRKMIX, "water", method="exact")
    state = flasher.flash(T=400.0, VF=0.5)
    for other in (
        pickle.loads(pickle.dumps(flasher)),
        FlashPureVLS.from_json(json.loads(json.dumps(flasher.as_json()))),
    ):
        assert other.eos_pure_STP.method == other.gas.eos_mix.method == "exact"
        assert other.flash(T=400.0, VF=0.5).P == state.P
    assert type(state).from_json(json.loads(json.dumps(state.as_json()))).H() == state.H()


def test_unifac_flash_on_phi_sat():
    ours, theirs = (
        activity_flasher(cls, "Poynting&PhiSat", "water", "ethanol", unifac=True).flash(
            P=1e5, VF=0.5, zs=[0.6, 0.4]
        )
        for cls in (MLineSRKMIX, SRKMIX)
    )
    assert (ours.T, ours.H(), *ours.gas.zs) == pytest.approx((theirs.T, theirs.H(), *theirs.gas.zs), rel=1e-8)


def test_phi_sat_basis_with_a_supercritical_component():
    state = activity_flasher(MLineSRKMIX, "PhiSat", "water", "methane").flash(T=300.0, P=1e5, zs=[0.5, 0.5])
    assert state.phase == "VL"
    assert state.gas.zs[0] == pytest.approx(0.035, abs=0.002)
    assert state.liquid0.phis_sat()[1] == pytest.approx(0.6656153, abs=1e-7)
    assert -45e3 < state.liquid0.H() < -40e3
    assert 50 < state.liquid0.Cp() < 100
