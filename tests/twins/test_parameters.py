"""A twin accepts what its parent does, and follows parameters that are changed on it."""

import pickle

import numpy as np
import pytest
import thermo
from scipy.optimize import least_squares

import thermo_srk_mline as mline
from tests.fluids import MIXTURE_TWINS, PURE_TWINS, extras
from thermo_srk_mline import MLineMixin, MLineSRK, SaturationRangeError, SubstanceWarning

HEXANE = {"Tc": 507.6, "Pc": 3025000.0, "omega": 0.2975, "T": 400.0, "P": 5e5}
MANY_T = np.full(200, 350.0)


@pytest.fixture(params=["numpy", "numba"])
def backend(request):
    pytest.importorskip(request.param)
    return request.param


def pressures(eos):
    """Return the saturation pressure at 350 K by every path."""
    found = [
        eos.Psat(350.0),
        eos.Psat([350.0])[0],
        eos.Psat(MANY_T)[0],
        eos.dPsat_dT(350.0, also_Psat=True)[1],
    ]
    found += [
        eos.saturation(T=350.0, method="exact").P,
        eos.saturation(T=MANY_T).P[0],
        eos.state(T=350.0, VF=0.5).P,
    ]
    return [*found, found[0] * eos.Tsat(found[0]) / 350.0, pickle.loads(pickle.dumps(eos)).Psat(350.0)]


def changed(value):
    return (1.02 * value[0], *value[1:]) if isinstance(value, (list, tuple)) else 1.02 * value + 0.001


@pytest.mark.parametrize("twin", PURE_TWINS)
def test_every_path_follows_every_parameter(twin, backend):
    ours, theirs = twin(**HEXANE, **extras(twin), backend=backend), twin._parent(**HEXANE, **extras(twin))
    before = pressures(ours)
    names = [
        "m",
        "kappa",
        "kappa0",
        "kappa1",
        "kappa2",
        "kappa3",
        "S1",
        "S2",
        "omega",
        "alpha_coeffs",
        "Pc",
        "Tc",
    ]
    if (
        twin is mline.MLinePRTranslatedPoly
    ):  # Any change moves its critical point, which thermo's Psat ignores.
        names = ["Pc"]
    for name in (name for name in names if getattr(theirs, name, None) is not None):
        for eos in (ours, theirs):
            setattr(eos, name, changed(getattr(eos, name)))
        assert pressures(ours) == pytest.approx([theirs.Psat(350.0)] * len(before), rel=1e-9), name
    assert abs(ours.Psat(350.0) / before[0] - 1) > 0.01


@pytest.mark.parametrize("container", [list, np.array])
def test_coefficients_that_are_changed_in_place(container, backend):
    twin, coefficients = mline.MLinePRTranslatedConsistent, container([0.28, 0.83, 2.0])
    eos = twin(**HEXANE, alpha_coeffs=coefficients, backend=backend)
    earlier, expected = eos.saturation(T=MANY_T), eos.Hvap(350.0)
    pressures(eos)
    coefficients[0] = 0.35
    assert pressures(eos) == pytest.approx(
        [twin(**HEXANE, alpha_coeffs=(0.35, 0.83, 2.0)).Psat(350.0)] * 9, rel=1e-12
    )
    assert earlier.Hvap[0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("twin", MIXTURE_TWINS)
def test_a_mixture_twin_follows_its_lists(twin):
    ours = twin.from_chemical("hexane", **extras(twin.eos_pure))
    for name in ("ms", "kappas", "kappa1s", "S2s", "alpha_coeffs", "omegas"):
        ours.Psat(350.0)
        if getattr(ours, name, None) not in (None, [None]):
            getattr(ours, name)[0] = changed(getattr(ours, name)[0])
            both = ours.to_TP_zs_fast(350.0, ours.Psat(350.0), [1.0])
            assert both.G_dep_l == pytest.approx(both.G_dep_g, abs=1e-8), name


def test_a_fit_that_sets_a_parameter():
    T = np.linspace(300.0, 480.0, 12)
    measured, eos = mline.MLinePRSV(**HEXANE, kappa1=0.05104).Psat(T), mline.MLinePRSV(**HEXANE)

    def errors(x):
        eos.kappa1 = x[0]
        return eos.Psat(T) / measured - 1

    assert least_squares(errors, [0.2]).x[0] == pytest.approx(0.05104, rel=1e-6)


def test_a_changed_attraction_gives_that_cubics_own_curve(ethane):
    ethane.Psat(220.0)
    ethane.a *= 1.05
    ethane.T, ethane.P = 310.0, ethane.Psat(310.0)
    ethane.solve()
    assert ethane.G_dep_l == pytest.approx(ethane.G_dep_g, abs=1e-9)


STEEPNESS = {"value": 1.0}


class Kinked(MLineSRK):
    """Has an alpha function of its own, which changes at 0.7 Tc and reads the class and a global."""

    slope, bend = 0.9, 0.5

    def a_alpha_and_derivatives_pure(self, T):
        a, slope, cold = self.a, self.slope * STEEPNESS["value"] / self.Tc, max(0.7 - T / self.Tc, 0.0)
        curvature = 2 * self.bend / self.Tc**2 if cold else 0.0
        return (
            a * (1 + slope * (self.Tc - T) + self.bend * cold**2),
            -a * (slope + 2 * self.bend * cold / self.Tc),
            a * curvature,
        )


def test_a_users_own_alpha_function(backend, monkeypatch):
    eos, seen = Kinked(**HEXANE, backend=backend), set()
    for change in (
        lambda: None,
        lambda: setattr(eos, "slope", 0.8),
        lambda: monkeypatch.setattr(Kinked, "bend", 2.0),
        lambda: monkeypatch.setitem(STEEPNESS, "value", 1.1),
    ):
        change()
        found = pressures(eos)
        assert found == pytest.approx([found[0]] * 9, rel=1e-12)
        seen.add(found[0])
    assert len(seen) == 4
    T = np.concatenate([0.7 * eos.Tc * (1 + np.arange(-100, 100) * 2e-16), np.linspace(100.0, 507.0, 200)])
    np.testing.assert_allclose(
        eos.saturation(T=T).Cv_dep_l,
        [eos.saturation(T=each, backend="numpy").Cv_dep_l for each in T],
        atol=1e-9,
    )


def test_arrays_make_no_python_call_for_each_point(backend):
    calls = []

    class Counted(mline.MLineRK):
        def a_alpha_and_derivatives_pure(self, T):
            calls.append(T)
            return super().a_alpha_and_derivatives_pure(T)

    own = thermo.HeatCapacityGas()
    own.add_method(lambda T: calls.append(T) or 30.0 + T**0.5, Tmin=50.0, Tmax=2000.0)
    eos, T = Counted(**HEXANE, HeatCapacityGas=own, backend=backend), np.linspace(200.0, 500.0, 20_000)
    for _ in range(2):
        calls.clear()
        sat = eos.saturation(P=eos.Psat(T))
        np.testing.assert_allclose(eos.state(P=2 * sat.P, S=sat.S_g).S, sat.S_g, atol=1e-9)
    assert len(calls) < 20


def test_an_alpha_function_too_rough_for_a_table_is_asked_itself(backend):
    class Rough(mline.MLineRK):
        def a_alpha_and_derivatives_pure(self, T):
            a, da, d2a = super().a_alpha_and_derivatives_pure(T)
            return a * (1 + 1e-9 * np.sin(1e7 * T) * (300.0 < T < 400.0)), da, d2a

    eos, T = Rough(**HEXANE, backend=backend), np.linspace(250.0, 450.0, 300)
    expected = [eos.saturation(T=each, backend="numpy").P for each in T]
    for found in (eos.Psat(T), [eos.Psat(each) for each in T], eos.state(T=T, VF=0.5).P):
        np.testing.assert_allclose(found, expected, rtol=1e-13)


@pytest.mark.parametrize("twin", [MLineSRK, mline.MLinePRSV, mline.MLinePRTranslatedConsistent])
@pytest.mark.parametrize("kind", [np.float32, np.array, np.float64, np.int64])
def test_numpys_numbers_as_constants(twin, kind):
    given = {"Tc": 512.0, "Pc": 3e6, "omega": 1.0, "T": 400.0, "P": 5e5}
    expected = twin(**given).Psat(350.0)
    for name in ("Tc", "Pc", "omega"):
        assert twin(**{**given, name: kind(given[name])}).Psat(350.0) == expected
        assert twin.from_chemical("hexane", **{**given, name: kind(given[name])}).Psat(350.0) == expected
        eos = twin(**given)
        setattr(eos, name, kind(given[name]))
        assert pressures(eos) == pytest.approx([expected] * 9, rel=1e-12)


@pytest.mark.parametrize("twin", [MLineSRK, mline.MLineSRKMIX])
def test_options_can_be_set(twin):
    eos = twin.from_chemical("ethane")
    before, other = eos.saturation(T=220.0), eos.to(T=300.0, P=1e5)
    eos.MW, eos.method = 60.0, "quintic"
    eos.HeatCapacityGas = thermo.HeatCapacityGas(poly_fit=(10.0, 1000.0, [50.0]))
    after = eos.to(T=250.0, P=1e5).saturation(T=220.0)
    assert (after.method, after.rho_mass_l / after.rho_l, after.Cp_l - after.Cp_dep_l) == (
        "quintic",
        pytest.approx(0.06),
        pytest.approx(50.0),
    )
    assert (
        before.rho_mass_l
        == other.saturation(T=220.0).rho_mass_l
        == pytest.approx(0.03007 * before.rho_l, rel=1e-4)
    )
    for name, value in (("MW", -1.0), ("backend", "cuda")):
        with pytest.raises(ValueError, match=f"{name} must be"):
            setattr(eos, name, value)
    assert (eos.MW, eos.backend) == (60.0, "numpy")


@pytest.mark.parametrize(("c1", "c2"), [(0.45724, 0.07780), (0.45724, 0.07779), (0.457235, 0.077796)])
@pytest.mark.parametrize("base", [thermo.PR, thermo.TWUPR])
def test_rounded_constants_answer_at_the_given_critical_point(base, c1, c2):
    R = thermo.eos.R
    parent = type(
        "Textbook", (base,), {"c1": c1, "c2": c2, "c1R2": c1 * R * R, "c2R": c2 * R, "c1R2_c2R": c1 * R / c2}
    )
    eos, exact = (
        type("MLineTextbook", (MLineMixin, parent), {})(**HEXANE),
        getattr(mline, f"MLine{base.__name__}")(**HEXANE),
    )
    assert eos.phi_sat(eos.Tc) == pytest.approx(0.6426, abs=1e-4)
    for name in ("Psat", "dPsat_dT", "phi_sat", "dphi_sat_dT", "d2phi_sat_dT2"):
        for T in (eos.Tc, np.full(200, eos.Tc * (1 - 1e-6))):
            assert getattr(eos, name)(T, polish=True) == pytest.approx(getattr(exact, name)(T), rel=2e-3)
    assert (eos.V_l_sat(eos.Tc), eos.Tsat(eos.Pc, polish=True)) == pytest.approx((eos.Vc, eos.Tc), rel=0.05)


@pytest.mark.parametrize(
    ("twin", "name", "own", "message"),
    [
        (
            mline.MLinePRTranslatedConsistent,
            "hydrogen",
            {},
            "vapour pressure at 0.7 Tc is 3. % too low. Use MLineSRK",
        ),
        (mline.MLineSRKMIXTranslatedConsistent, "helium", {}, "vapour pressure"),
        (mline.MLineTWUPR, "helium", {}, "Cv = -.* Use MLineSRK"),
        (mline.MLinePRTranslated, "water", {"c": 2.2e-5}, "volume negative. Use a c below"),
    ],
)
def test_a_cubic_that_does_not_suit_a_fluid(twin, name, own, message):
    with pytest.warns(SubstanceWarning, match=f"does not suit {name}: .*{message}"):
        twin.from_chemical(name, **own)


@pytest.mark.filterwarnings("ignore::thermo_srk_mline.SubstanceWarning")
def test_an_impossible_volume_is_refused(backend):
    eos = mline.MLinePRTranslated.from_chemical("water", c=2.2e-5, backend=backend)
    for T in (300.0, [600.0, 300.0], np.linspace(300.0, 600.0, 200)):
        for call in (eos.V_l_sat, eos.saturation):
            with pytest.raises(
                SaturationRangeError, match=r"T = 300.0 K.* impossible liquid volume, -.* c = 2.2e-05"
            ):
                call(T)
    sat = eos.saturation(T=[300.0, 600.0], errors="nan")
    assert sat.to_dataframe().drop(columns="T").isna().sum(axis=1).tolist() == [
        sat.to_dataframe().shape[1] - 1,
        0,
    ]
    with pytest.raises(mline.NoStateError):
        eos.state(T=300.0, P=1e5)
    assert eos.Psat(300.0) == pytest.approx(mline.MLinePR.from_chemical("water").Psat(300.0))


def test_a_twin_without_general_parameters_asks_for_them():
    with pytest.raises(
        ValueError, match="MLinePRTranslatedTwu has no general parameters: give alpha_coeffs="
    ):
        mline.MLinePRTranslatedTwu.from_chemical("hexane")
