"""`MLineFlash`, by round trip and on the cases that thermo's flash gets wrong."""

import json
import pickle
from functools import cache

import numpy as np
import pint
import pytest
import thermo
from fluids.numerics import NoSolutionError

import thermo_srk_mline as mline
from tests.flashers import cubic_flasher, packages
from tests.fluids import MIXTURE_TWINS, extras
from thermo_srk_mline import MLineFlash, MLineSRKMIX, NoStateError, SaturationRangeError

ONE_STATE = ["T V", "P V", "U V", "H V", "S V", "P H", "P S", "P U", "T S", "T U"]
pytestmark = pytest.mark.filterwarnings("ignore::thermo_srk_mline.TriplePointWarning")


@pytest.fixture(autouse=True)
def _nothing_is_printed(capsys):
    yield
    assert capsys.readouterr() == ("", "")


@cache
def flasher(name, eos=MLineSRKMIX):
    return MLineFlash.from_chemical(name, eos=eos)


def specs_of(state, pair):
    return {name: state.value(name) for name in pair.split()}


def is_same(found, state):
    return abs(found.T / state.T - 1) < 1e-7 and abs(found.VF - state.VF) < 1e-6


def solutions(flash, specs):
    found = []
    while True:
        try:
            found.append(flash.flash(**specs, solution=len(found)))
        except NoStateError:
            return found


def sample(flash, count):
    """Yield states in the dome, beside it and above it."""
    rng, Tc, Pc = np.random.default_rng(5), flash.constants.Tcs[0], flash.constants.Pcs[0]
    for i in range(count):
        Tr = [0.3, 1 - 1e-6][i] if i < 2 else rng.uniform(0.3, 1) if i % 2 else 1 - 10 ** rng.uniform(-6, -1)
        for VF in (0.0, 1e-4, rng.uniform(), 1 - 1e-4, 1.0):
            yield (saturated := flash.flash(T=Tr * Tc, VF=VF))
        for sign in (-1, 1):
            yield flash.flash(T=Tr * Tc, P=saturated.P * 10 ** (sign * 10 ** rng.uniform(-5, 0.3)))
        yield flash.flash(T=Tr * Tc, P=Pc * rng.uniform(1, 10))
        yield flash.flash(T=Tc * (1 + 10 ** rng.uniform(-6, 0.4)), P=Pc * 10 ** rng.uniform(-2, 1))


def assert_round_trips(flash, count):
    for state in sample(flash, count):
        for pair in ONE_STATE:
            found = flash.flash(**specs_of(state, pair))
            assert is_same(found, state), (pair, state, found)
            if not pair.startswith("T") or pair == "T S":
                assert found.V() == pytest.approx(state.V(), rel=1e-6), (pair, state, found)
        for pair in ["T H"] + (["V VF", "H VF", "S VF", "U VF"] if state.phase == "VL" else []):
            assert any(is_same(found, state) for found in solutions(flash, specs_of(state, pair))), (
                pair,
                state,
            )


@pytest.mark.parametrize("name", ["helium", "hydrogen", "propane", "water", "R134a", "eicosane"])
def test_round_trips(name):
    assert_round_trips(flasher(name), 14)


@pytest.mark.parametrize("eos", MIXTURE_TWINS)
def test_round_trips_with_every_twin(eos):
    own = extras(eos.eos_pure) if eos is mline.MLinePSRK else {}
    assert_round_trips(MLineFlash.from_chemical("hexane", eos=eos, **own), 3)


@pytest.mark.parametrize("method", ["universal", "exact", "quintic"])
def test_agrees_with_thermo_where_that_is_right(method):
    ours, theirs = (
        cubic_flasher(MLineFlash, MLineSRKMIX, "water", method=method),
        cubic_flasher(thermo.FlashPureVLS, thermo.SRKMIX, "water"),
    )
    for specs in (
        {"T": 400.0, "VF": 0.3},
        {"P": 1e6, "VF": 0.0},
        {"P": 1e6, "H_mass": -1e6},
        {"P": 1e6, "S": 5.0},
        {"P": 3e7, "U": -3e4},
        {"T": 700.0, "rho": 100.0},
        {"P": 1e7, "rho_mass": 700.0},
        {"T": 300.0, "P": 1e5},
    ):
        a, b = ours.flash(**specs), theirs.flash(**specs)
        assert type(a) is thermo.EquilibriumState
        # Above Pc, thermo calls a cold liquid "V" unless it was given T and P.
        b = b if b.phase == "VL" else theirs.flash(T=b.T, P=b.P)
        assert a.phase == b.phase
        for name in ("T", "P", "VF", "V", "H", "S", "Cp", "G"):
            assert a.value(name) == pytest.approx(b.value(name), rel=1e-7), (specs, name)
        for ours_phase, their_phase in zip(a.phases, b.phases, strict=True):
            for name in ("fugacity", "speed_of_sound", "dfugacity_dT", "mu"):
                assert getattr(ours_phase, name)() == pytest.approx(getattr(their_phase, name)(), rel=1e-6)


def test_water_in_a_closed_vessel():
    state = flasher("water").flash(T=343.15, V=0.35 / 6480)
    assert state.P == pytest.approx(26786.49, abs=0.005)
    assert state.VF == pytest.approx(2.762e-4, abs=5e-8)


def test_half_boiled_butane():
    flash = flasher("butane")
    state = flash.flash(T=350.0, V=flash.flash(T=350.0, VF=0.5).V())
    assert (round(state.P), state.VF) == (957307, pytest.approx(0.5))


@pytest.mark.parametrize("pair", ["P V", "U V", "H V", "V VF"])
def test_wet_steam_given_again(pair):
    state = flasher("water").flash(**specs_of(flasher("water").flash(T=373.0, VF=0.3), pair))
    assert (state.T, state.VF) == pytest.approx((373.0, 0.3), rel=1e-10)
    assert state.P == pytest.approx(92186.9, abs=0.05)


@pytest.mark.parametrize("spec", "HSU")
@pytest.mark.parametrize("shift", [-1e-12, -2e-16, 0.0, 2e-16, 1e-12])
def test_at_the_critical_pressure(spec, shift):
    flash = flasher("water")
    Tc, P = flash.constants.Tcs[0], flash.constants.Pcs[0] * (1 + shift)
    for Tr in (0.5, 0.999, 1 - 1e-12, 1.0, 1 + 1e-12, 1.001, 2.0):
        wanted = flash.flash(T=Tr * Tc, P=P).value(spec)
        state = flash.flash(P=P, **{spec: wanted})
        assert (state.T, state.value(spec)) == pytest.approx((Tr * Tc, wanted), rel=1e-10)


@pytest.mark.parametrize("spec", "HSUV")
@pytest.mark.parametrize("P", [1e-3, 1e-12, 1e-40])
def test_at_very_low_pressure(spec, P):
    flash = flasher("decane")
    wet = flash.flash(P=P, VF=0.25)
    for state in (wet, flash.flash(P=P, T=0.9 * wet.T), flash.flash(P=P, T=500.0)):
        assert is_same(flash.flash(P=P, **{spec: state.value(spec)}), state)


def test_two_volumes_next_to_the_critical_point():
    flash = flasher("water")
    eos = mline.MLineSRK.from_chemical("water", method="exact")
    exact = eos.saturation(T=eos.Tc * (1 - 1e-10))
    for state in (flash.flash(T=exact.T, VF=0.5), flash.flash(T=exact.T, V=eos.Vc)):
        assert (state.liquid0.V(), state.gas.V()) == pytest.approx((exact.V_l, exact.V_g), rel=1e-14, abs=0)
    assert flash.flash(T=eos.Tc, VF=0.5).P == eos.Pc


def test_choosing_between_two_solutions():
    flash = flasher("propane")
    specs = specs_of(flash.flash(T=250.0, VF=1e-3), "V VF")
    cold, hot = (state.T for state in solutions(flash, specs))
    assert cold == pytest.approx(250.0)
    assert hot > 255.0
    for solution, T in {None: hot, "high": hot, -1: hot, "-P": hot, "low": cold, "T": cold}.items():
        assert flash.flash(**specs, solution=solution).T == T
    assert flash.flash(**specs, solution="T", solution_target=100.0).T == cold
    with pytest.raises(ValueError, match="'warm'"):
        flash.flash(**specs, solution="warm")
    squeezed = specs_of(flash.flash(T=250.0, P=2e7), "T H")
    assert flash.flash(**squeezed).phase == "VL"
    assert flash.flash(**squeezed, solution="high").P == pytest.approx(2e7)


@pytest.mark.parametrize(
    "specs",
    [
        {"T": 300.0, "V": 1e-6},
        {"T": 1.0, "V": 1e-3},
        {"T": -5.0, "V": 1e-3},
        {"P": 1e5, "V": 1e3},
        {"P": 1e5, "V": 2.114e-5},
        {"P": 1e5, "H": -1e6},
        {"P": 1e5, "H": 1e9},
        {"P": 1e8, "S": -1e4},
        {"P": 1e5, "U": np.nan},
        {"V": 1e-3, "U": -1e6},
        {"V": 1e-3, "S": 1e4},
        {"V": 1e-6, "H": 0.0},
        {"V": np.inf, "H": 0.0},
        {"T": 300.0, "U": 1e5},
        {"VF": 0.5, "V": 3e-5},
        {"VF": 1.5, "V": 1e-2},
        {"VF": 0.5, "H": 1e6},
        {"T": 300.0, "VF": np.nan},
    ],
)
def test_a_specification_that_no_state_meets(specs):
    with pytest.raises(NoStateError) as caught:
        flasher("water").flash(**specs, retry=True)
    assert isinstance(caught.value, NoSolutionError)
    assert all(f"{name} = {value!r}" in str(caught.value) for name, value in specs.items())


def test_other_refusals():
    with pytest.raises(SaturationRangeError, match=r"T = 700\.0 K is above"):
        flasher("water").flash(T=700.0, VF=0.5)
    with pytest.raises(ValueError, match="mixture"):
        MLineFlash.from_chemical("air")
    with pytest.raises(TypeError, match="MLinePRMIX"):
        MLineFlash.from_chemical("water", eos=thermo.PRMIX)


def test_H_and_S():
    flash = flasher("water")
    for state in (flash.flash(T=400.0, VF=0.3), flash.flash(T=700.0, P=1e7), flash.flash(T=350.0, P=1e7)):
        assert is_same(flash.flash(H=state.H(), S_mass=state.S_mass()), state)


def test_no_state_is_made_of_a_pole():
    with pytest.raises(NoStateError):
        flasher("water").flash(VF=0.5, S=-60)


@pytest.mark.parametrize(
    ("name", "eos", "own", "specs", "pair"),
    [
        ("water", mline.MLineAPISRKMIX, {"S1": 1.243997, "S2": -0.201789}, {"T": 373.15, "VF": 0.2}, "VF S"),
        (
            "methanol",
            mline.MLinePRSV2MIX,
            {"kappa1": -0.16816, "kappa2": -1.34, "kappa3": 0.588},
            {"T": 900.0, "P": 1e5},
            "P H",
        ),
    ],
)
def test_alpha_functions_that_run_wild_elsewhere(name, eos, own, specs, pair):
    flash = MLineFlash.from_chemical(name, eos=eos, **own)
    state = flash.flash(**specs)
    assert is_same(flash.flash(**specs_of(state, pair)), state)


def test_the_phases_are_read_anew_for_each_flash():
    class Gas(thermo.CEOSGas):
        T_REF_IG = 273.15

    class Liquid(thermo.CEOSLiquid):
        T_REF_IG = 273.15

    constants, correlations = packages("propane")
    own = [thermo.HeatCapacityGas(poly_fit=(10.0, 1000.0, [0.1, 40.0]))]
    shared = MLineSRKMIX, {"Tcs": [369.89], "Pcs": [4251200.0], "omegas": [0.1521]}, own
    flash = MLineFlash(constants, correlations, Gas(*shared), [Liquid(*shared)], [])

    def change_slope():
        flash.gas.eos_mix.ms[0] = flash.liquid.eos_mix.ms[0] = 0.8

    ending = {"own": {"A": 30.0, "B": 0.1, "Tmin": 260.0, "Tmax": 600.0}}
    for change in (
        lambda: None,
        lambda: own.__setitem__(0, thermo.HeatCapacityGas(poly_fit=(10.0, 1000.0, [90.0]))),
        lambda: own[0].add_method(lambda T: 60.0 + 0.05 * T, Tmin=10.0, Tmax=1000.0),
        change_slope,
        lambda: own.__setitem__(0, thermo.HeatCapacityGas(extrapolation=None, DIPPR100_parameters=ending)),
    ):
        change()
        for state in (flash.flash(T=400.0, P=1e5), flash.flash(T=280.0, VF=0.5)):
            assert all(is_same(flash.flash(**specs_of(state, pair)), state) for pair in ("P H", "P S", "U V"))
        assert state.gas.fugacity() == pytest.approx(state.liquid0.fugacity(), rel=1e-12)


def test_no_argument_is_dropped():
    flash = flasher("water")
    wet = flash.flash(T=400.0, VF=1.0)
    assert flash.flash(VF=1.0, H=wet.H()).T > 500.0
    assert flash.flash(VF=1.0, H=wet.H(), solution="T", solution_target=390.0).T == pytest.approx(400.0)
    with pytest.raises(TypeError, match="soluton"):
        flash.flash(T=400.0, V=1e-2, soluton="high")
    for specs, message in (
        ({"T": 400.0, "V": 1e-2, "SF": 0.5}, "SF = 0.5"),
        ({"T": 400.0, "V": 1e-2, "rho": 5.0}, "rho gives V = 0.2"),
        ({"T": 400.0, "V": 1e-2, "spec_fun": print}, "spec_fun needs"),
        ({"T": 400.0, "G": 0.0}, "T and G"),
        ({"T": 400.0, "VF": 0.5, "solution": "warm"}, "'warm'"),
        ({"T": 400.0, "P": 1e5, "solution": 1}, "solution=1"),
        ({"VF": 0.5, "G": wet.G(), "solution": "T", "solution_target": 1.0}, "solution_target"),
    ):
        with pytest.raises(ValueError, match=message):
            flash.flash(**specs)
    assert flash.flash(VF=1.0, G=wet.G()).G() == pytest.approx(wet.G())


@pytest.mark.parametrize("names", ["T V VF", "T P H", "T P VF", "P S U", "T P V VF H S U G A"])
def test_more_than_two_specifications(names):
    flash = flasher("water")
    state = flash.flash(T=400.0, VF=0.3)
    specs = specs_of(state, names)
    assert is_same(flash.flash(**specs), state)
    for name in names.split()[:2]:
        with pytest.raises(NoStateError):
            flash.flash(**{**specs, name: 1.001 * specs[name]})


@pytest.mark.parametrize("below", [0.0, 1e-15, 1e-12, 1e-9])
def test_heat_capacities_at_the_critical_point(below):
    flash, eos = flasher("CO2"), mline.MLineSRK.from_chemical("CO2")
    T = 304.1282 * (1 - below)
    sat = eos.saturation(T=T)
    states = [flash.flash(T=T, VF=0), flash.flash(T=T, V=sat.V_l), flash.flash(P=sat.P, VF=0)]
    for state in states + ([] if below else [flash.flash(T=T, P=sat.P), flash.flash(P=sat.P, H=sat.H_l)]):
        for each in (state, *state.phases):
            assert each.Cv() == pytest.approx(36.2175, abs=2e-3)
            assert each.Cp() > 1e9
            assert each.speed_of_sound() == pytest.approx(sat.speed_of_sound_l, rel=1e-3)
    if below:
        assert states[0].Cp() == pytest.approx(sat.Cp_l, rel=1e-6)


def test_the_phases_share_no_object():
    expected, state = (flasher("propane").flash(T=300.0, VF=0.5) for _ in range(2))
    state.gas.Tmc()
    assert state.liquid0.fugacities() == expected.liquid0.fugacities()


def test_a_gas_from_Tc_up():
    flash = flasher("hydrogen")
    gas = flash.flash(T=298.15, P=101325)
    # thermo's correction for pressure is another one where CoolProp is installed.
    assert (gas.phase, gas.k()) == ("V", flash.correlations.ThermalConductivityGases[0](298.15, 101325))
    assert gas.k() > 0.1
    assert {flash.flash(**specs_of(gas, pair)).phase for pair in ("P H", "T V", "U V")} == {"V"}
    assert [flash.flash(T=25.0, P=P).phase for P in (1e4, 1e8)] == ["V", "L"]
    own = MLineFlash.from_chemical("hydrogen", settings=thermo.BulkSettings(VL_ID="PIP"))
    assert own.flash(T=298.15, P=101325).phase == "L"
    by_Tc = MLineFlash.from_chemical("hydrogen", settings=thermo.BulkSettings(VL_ID="Tpc"))
    assert [by_Tc.flash(T=T, P=1e4).phase for T in (25.0, 300.0)] == ["V", "V"]


def test_quantities_and_arrays():
    flash, Q = flasher("propane"), pint.get_application_registry().Quantity
    state = flash.flash(T=Q(20, "degC"), rho_mass=Q(0.25, "g/mL"))
    assert (state.T, state.rho_mass()) == pytest.approx((293.15, 250.0))
    assert flash.flash(P=Q(10, "bar"), H_mass=Q(-100, "kJ/kg")).H_mass() == pytest.approx(-1e5)
    with pytest.raises(TypeError, match=r"T is an array .* state\(\)"):
        flash.flash(T=np.array([300.0, 310.0]), P=1e5)


def test_other_phases_stay_thermos():
    constants, correlations = packages("water")
    gas, liquid = thermo.IAPWS95Gas(T=300.0, P=1e5, zs=[1.0]), thermo.IAPWS95Liquid(T=300.0, P=1e5, zs=[1.0])
    pairs = [[cls(constants, correlations, gas, [liquid], []) for cls in (MLineFlash, thermo.FlashPureVLS)]]
    pairs += [[cubic_flasher(cls, thermo.PRMIX, "water") for cls in (MLineFlash, thermo.FlashPureVLS)]]
    for ours, theirs in pairs:
        for specs in (
            {"T": 400.0, "VF": 0.5},
            {"P": 1e5, "VF": 0.5},
            {"T": 700.0, "V": 1e-3},
            {"P": 1e5, "H": 1e3},
        ):
            assert ours.flash(**specs).S() == theirs.flash(**specs).S()


def test_from_chemical_takes_own_values():
    own = thermo.HeatCapacityGas(poly_fit=(10.0, 1000.0, [75.0]))
    given = {"Tc": 370.0, "MW": 44.0, "kappa1": 0.03, "HeatCapacityGas": own}
    state = MLineFlash.from_chemical("R-290", eos=mline.MLinePRSVMIX, **given).flash(T=300.0, VF=1.0)
    sat = mline.MLinePRSV.from_chemical("propane", **given).saturation(T=300.0)
    assert (state.P, state.H_mass(), state.constants.Tcs[0]) == pytest.approx((sat.P, sat.H_mass_g, 370.0))


def test_arrays_streams_and_storage():
    flash = flasher("propane")
    state = flash.flash(T=300.0, V=1e-3)
    for other in (
        pickle.loads(pickle.dumps(flash)),
        MLineFlash.from_json(json.loads(json.dumps(flash.as_json()))),
    ):
        assert type(other) is MLineFlash
        assert other.flash(U=state.U(), V=1e-3).T == pytest.approx(300.0)
    assert thermo.EquilibriumState.from_json(json.loads(json.dumps(state.as_json()))).H() == state.H()
    assert thermo.EquilibriumStream(flash, zs=[1.0], n=2.0, T=300.0, V=1e-3).VF == state.VF
    assert repr(flash).startswith("MLineFlash(")
    arrays = {key: np.array(value) for key, value in flash.gas.eos_kwargs.items()}
    vectorized = cubic_flasher(MLineFlash, MLineSRKMIX, "propane", **arrays)
    assert vectorized.flash(U=state.U(), V=1e-3).H() == pytest.approx(state.H())
