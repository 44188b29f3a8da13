"""Viscosity, conductivity and surface tension of pure fluids."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import thermo

import thermo_srk_mline as mline
from tests.fluids import PURE_TWINS, extras
from thermo_srk_mline import MLinePR, MLinePRTranslatedConsistent, MLineSRK, SubstanceWarning

NAMES = "mu", "k", "nu", "Prandtl"
SATURATED = "mu_l", "mu_g", "k_l", "k_g", "sigma"
#: T, P, and mu and k from CoolProp 8.1's reference correlations, with the deviation that is allowed.
REAL = {
    "water": [
        (298.15, 1e5, 8.900e-04, 0.6065, 0.01),
        (500.0, 100e5, 1.198e-04, 0.6464, 0.035),
        (450.0, 1e5, 1.527e-05, 0.03127, 0.02),
        (800.0, 240e5, 3.162e-05, 0.09784, 0.09),
    ],
    "propane": [
        (250.0, 50e5, 1.689e-04, 0.1223, 0.03),
        (300.0, 1e5, 8.196e-06, 0.01851, 0.02),
        (369.0, 60e5, 4.717e-05, 0.07001, 0.09),
        (371.0, 60e5, 4.544e-05, 0.06916, 0.09),
    ],
    "CO2": [
        (250.0, 50e5, 1.534e-04, 0.1403, 0.03),
        (300.0, 10e5, 1.511e-05, 0.01733, 0.02),
    ],
    "nitrogen": [
        (80.0, 5e5, 1.448e-04, 0.1385, 0.03),
        (300.0, 1e5, 1.785e-05, 0.02597, 0.01),
        (300.0, 200e5, 2.322e-05, 0.0378, 0.09),
    ],
}


@pytest.fixture(scope="module")
def propane():
    return MLinePRTranslatedConsistent.from_chemical("propane", tuned=True)


@pytest.mark.parametrize("name", REAL)
def test_values_are_the_real_fluids(name):
    T, P, mu, k, allowed = np.transpose(REAL[name])
    states = MLinePRTranslatedConsistent.from_chemical(name, tuned=True).state(T=T, P=P)
    assert (abs(states.mu / mu - 1) < allowed).all()
    assert (abs(states.k / k - 1) < allowed).all()


def test_supercritical_carbon_dioxide_is_within_nine_percent_on_average():
    eos = MLinePRTranslatedConsistent.from_chemical("CO2", tuned=True)
    states = eos.state(T=[320.0, 350.0, 400.0], P=[[100e5], [120e5], [200e5]])
    mu = [31.8, 22.0, 22.5, 48.4, 25.3, 23.6, 72.5, 47.7, 31.4]  # CoolProp 8.1
    k = [61.9, 33.9, 31.9, 70.0, 41.1, 34.3, 88.8, 66.8, 47.4]
    assert abs(1e6 * states.mu.ravel() / mu - 1).mean() < 0.09
    assert abs(1e3 * states.k.ravel() / k - 1).mean() < 0.09


@pytest.mark.parametrize("twin", [twin for twin in PURE_TWINS if twin is not mline.MLineVDW])
def test_every_twin_gives_liquid_hexane(twin):
    state = twin.from_chemical("hexane", **extras(twin)).state(T=298.15, P=1e5)
    assert (state.mu, state.k) == pytest.approx((2.98e-4, 0.120), rel=0.01)


def test_the_saturation_curve_follows_thermos_correlations(propane):
    T, CAS = np.linspace(190.0, 330.0, 8), propane.substance.CAS
    saturated, dilute = propane.saturation(T=T), propane.state(T=2 * T - 50.0, P=1.0)
    for values, at, kind in (
        (saturated.mu_l, T, thermo.ViscosityLiquid),
        (saturated.k_l, T, thermo.ThermalConductivityLiquid),
        (saturated.sigma, T, thermo.SurfaceTension),
        (dilute.mu, dilute.T, thermo.ViscosityGas),
        (dilute.k, dilute.T, thermo.ThermalConductivityGas),
    ):
        correlation = kind(CASRN=CAS)
        assert values == pytest.approx([correlation.calculate(each, "REFPROP_FIT") for each in at], rel=0.01)


def test_nu_and_Prandtl_follow_from_the_others(propane):
    states = propane.state(T=[250.0, 400.0], P=10e5)
    assert states.nu == pytest.approx(states.mu / states.rho_mass, rel=1e-14)
    assert states.Prandtl == pytest.approx(states.Cp_mass * states.mu / states.k, rel=1e-14)


def test_there_is_no_jump_or_kink_around_the_critical_point(propane):
    states = propane.state(T=np.linspace(300.0, 700.0, 4001), P=60e5)
    for values in states.mu, states.k:
        assert abs(np.diff(np.log(values))).max() < 5e-3
        assert abs(np.diff(np.log(values), 2)).max() < 3e-5


def test_the_phases_meet_at_the_critical_point(propane):
    critical, state = propane.saturation(T=propane.Tc), propane.state(T=propane.Tc, VF=0.5)
    assert critical.sigma == 0.0
    assert (critical.mu_l, critical.k_l) == pytest.approx((critical.mu_g, critical.k_g), rel=1e-12)
    assert (state.mu, state.k) == pytest.approx((critical.mu_l, critical.k_l), rel=1e-12)


@pytest.mark.filterwarnings("ignore::thermo_srk_mline.TriplePointWarning")
@pytest.mark.parametrize("name", ["nitrogen", "water", "decane"])
@pytest.mark.parametrize("twin", [MLineSRK, MLinePRTranslatedConsistent])
def test_values_are_positive_and_rise_with_pressure_far_beyond_the_data(twin, name):
    eos = twin.from_chemical(name)
    T, P = np.geomspace(0.3 * eos.Tc, 9000.0, 40)[:, None], np.geomspace(1e-6, 1e9, 40)
    states = eos.state(T=T, P=P)
    assert np.isfinite([states.mu, states.k]).all()
    assert min(states.mu.min(), states.k.min()) > 0.0
    assert (np.diff(np.log(states.mu)) > -1e-12).all()
    assert (np.diff(states.mu[:, 0][states.phase[:, 0] == "V"]) > 0.0).all()


def test_two_phases_are_refused_with_a_pointer_to_each(propane):
    wet, saturated = propane.state(T=280.0, VF=[0.0, 0.3, 1.0]), propane.saturation(T=280.0)
    for name in NAMES:
        with pytest.raises(
            ValueError, match=rf"VF = 0.3 at T = 280 K at index 1.*liquid.{name} and gas.{name}"
        ):
            getattr(wet, name)
        with pytest.raises(ValueError, match="Two phases"):
            getattr(propane.state(T=280.0, VF=0.3), name)
        assert np.isnan(getattr(propane.state(T=280.0, VF=0.3, errors="nan"), name))
    assert wet.liquid.mu == pytest.approx([saturated.mu_l] * 3, rel=1e-12)
    assert wet.gas.k == pytest.approx([saturated.k_g] * 3, rel=1e-12)
    lenient = propane.state(T=280.0, VF=[0.0, 0.3, 1.0], errors="nan")
    np.testing.assert_allclose(lenient.mu, [saturated.mu_l, np.nan, saturated.mu_g], rtol=1e-12)
    assert "mu" not in wet.to_dataframe()
    assert lenient.to_dataframe(["k"]).attrs["units"] == {"k": "W/m/K"}


def test_missing_states_give_nan(propane):
    saturated = propane.saturation(T=[250.0, 400.0, np.nan], errors="nan")
    for name in SATURATED:
        assert np.isnan(getattr(saturated, name)).tolist() == [False, True, True]
        assert np.isnan(getattr(propane.saturation(T=400.0, errors="nan"), name))
    assert np.isnan(propane.state(T=[300.0, np.nan] * 20, P=1e5).Prandtl).tolist() == [False, True] * 20
    assert propane.state(T=[], P=1e5).mu.shape == propane.saturation(P=[]).sigma.shape == (0,)


def test_changing_a_results_arrays_spoils_nothing(propane):
    saturated = propane.saturation(P=[1e5, 1e6])
    saturated.T[:], saturated.V_l[:] = 0.0, 0.0
    assert saturated.mu_l.tolist() == propane.saturation(P=[1e5, 1e6]).mu_l.tolist()


def test_floats_arrays_and_compiled_code_agree(propane):
    pytest.importorskip("numba")
    rng = np.random.default_rng(0)
    T, P = rng.uniform(100.0, 900.0, 100), 10 ** rng.uniform(0, 8, 100)
    for name in "mu", "k":
        arrays = getattr(propane.state(T=T, P=P), name)
        assert getattr(propane.state(T=T, P=P, backend="numba"), name) == pytest.approx(arrays, rel=1e-11)
        for backend in "numpy", "numba":
            one = getattr(propane.state(T=T[0], P=P[0], backend=backend), name)
            assert type(one) is float
            assert one == pytest.approx(arrays[0], rel=1e-11)


def test_the_sources_are_on_record(propane):
    sources = propane.transport_sources()
    assert set(sources) == set(SATURATED)
    assert {(each.method, each.estimated) for each in sources.values()} == {("REFPROP_FIT", False)}
    assert (sources["k_l"].T_low, sources["k_l"].T_high) == pytest.approx((85.525, 332.901))
    assert all(0.0 < each.mean < min(each.worst, 0.002) for each in sources.values())


def test_a_fluid_with_handbook_data_only():
    eos = MLinePR.from_chemical("ethyl acetate")
    assert eos.transport_sources()["mu_l"].method == "DIPPR_PERRY_8E"
    assert eos.state(T=298.15, P=1e5).mu == pytest.approx(4.23e-4, rel=0.03)  # CRC Handbook


def test_a_viscosity_that_soars_near_freezing_does_not_spoil_the_warmer_liquid():
    eos = MLinePR.from_chemical("R12")
    source, T = eos.transport_sources()["mu_l"], np.linspace(170.0, 340.0, 18)
    correlation = thermo.ViscosityLiquid(CASRN=eos.substance.CAS)
    assert eos.substance.Tt + 5.0 < source.T_low < 150.0
    assert eos.saturation(T=T).mu_l == pytest.approx(
        [correlation.calculate(x, source.method) for x in T], 0.01
    )


def test_estimates_are_warned_of_once():
    eos = MLinePR.from_chemical("R1132a")
    with pytest.warns(
        SubstanceWarning, match=r"estimate of the liquid's viscosity \(LETSOU_STIEL\)"
    ) as caught:
        first = eos.state(T=250.0, P=30e5).mu
    assert caught[0].filename == __file__
    assert eos.state(T=250.0, P=30e5).mu == first
    assert eos.transport_sources()["mu_l"].estimated


@pytest.mark.parametrize(
    ("twin", "name", "reason"),
    [
        (MLineSRK, "helium", "quantum fluid"),
        (mline.MLineVDW, "propane", "does not fall with T"),
        (MLinePR, "mercury", "off the usual curve"),
    ],
)
@pytest.mark.filterwarnings("ignore:Using Tc")
def test_a_fluid_that_the_method_does_not_suit_is_warned_of(twin, name, reason):
    state = twin.from_chemical(name).state(T=300.0, P=1e5)
    with pytest.warns(SubstanceWarning, match=f"does not suit the thermal conductivity.*{reason}"):
        assert state.k > 0.0


def test_no_data_give_a_clear_error():
    nameless = MLineSRK(Tc=305.4, Pc=48.8e5, omega=0.099, T=220.0, P=1e5)
    with pytest.raises(ValueError, match=r"viscosity .* has no name.*from_chemical"):
        _ = nameless.state(T=300.0, P=1e5).mu
    with pytest.raises(ValueError, match=r"surface tension .* has no name"):
        _ = nameless.saturation(T=200.0).sigma
    assert nameless.transport_sources() == {}
    silane = MLinePR.from_chemical("silane")
    with pytest.raises(ValueError, match="no data for the surface tension of silane"):
        _ = silane.saturation(T=200.0).sigma
    assert set(silane.transport_sources()) == {"mu_l", "mu_g", "k_l", "k_g"}


def test_the_fit_follows_changes_to_the_twin():
    eos = MLinePR.from_chemical("propane")
    k, liquid = eos.state(T=1200.0, P=1e5).k, eos.saturation(T=250.0).mu_l
    eos.HeatCapacityGas = MLinePR.from_chemical("argon").HeatCapacityGas
    assert eos.state(T=1200.0, P=1e5).k < 0.9 * k
    eos.kappa = 1.2 * eos.kappa
    # The liquid's entropy has changed by a tenth, so only a new fit still meets the data.
    assert 0.0 < abs(eos.saturation(T=250.0).mu_l / liquid - 1) < 1e-3


def test_results_pickle(propane):
    states = propane.state(T=[250.0, 400.0], P=10e5)
    assert states.Prandtl.tolist() == pickle.loads(pickle.dumps(states)).Prandtl.tolist()


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_stored_twins_gain_them(release):
    stored = pickle.loads((Path(__file__).parents[1] / "stored" / release / "objects.pickle").read_bytes())
    twins = [each for each in stored if isinstance(each, mline.MLineMixin) and each.substance]
    assert twins
    for twin in twins:
        old, new = (
            eos.saturation(T=0.8 * twin.Tc) for eos in (twin, MLinePR.from_chemical(twin.substance.CAS))
        )
        assert (old.mu_l, old.k_l, old.sigma) == pytest.approx((new.mu_l, new.k_l, new.sigma), rel=0.01)


def test_nothing_depends_on_coolprop():
    """thermo would take tetrahydrofuran's from CoolProp, if it could."""
    code = (
        "import sys; sys.modules['CoolProp'] = None; import thermo_srk_mline as m;"
        "s = m.MLinePR.from_chemical('tetrahydrofuran').state(T=300.0, P=1e5); print(s.mu, s.k)"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    state = MLinePR.from_chemical("tetrahydrofuran").state(T=300.0, P=1e5)
    assert list(map(float, printed.split())) == pytest.approx([state.mu, state.k], rel=1e-12)
