"""The paper's method, and its tables recomputed from its equations."""

import pickle

import numpy as np
import pytest
from fluids.constants import R
from numpy.polynomial import Polynomial

from tests.benchmarks.accuracy import PaperSRK
from thermo_srk_mline import MLinePR, MLineSRK, MLineSRKMIX, quintic
from thermo_srk_mline.chemical import databank

pytestmark = pytest.mark.filterwarnings("ignore::thermo_srk_mline.TriplePointWarning")

NINE = [entry.name for entry in databank.entries()]
PAPER_TR = np.arange(30, 100) / 100
WHOLE_TR = np.concatenate([np.linspace(0.1, 0.999, 3000), 1 - np.logspace(-3, -16, 200), [1.0]])


def deviation(eos, Tr, name, reference="universal"):
    ours, true = (
        getattr(eos.saturation(T=Tr * eos.Tc, method=method), name) for method in ("quintic", reference)
    )
    return np.abs(ours / true - 1)


# v_C [l/mol], b [l/mol], a_c [bar l²/mol²]
TABLE_1 = {
    "argon": (0.0858, 0.022306, 1.3799),
    "methane": (0.1147, 0.029817, 2.3289),
    "ethane": (0.1734, 0.045082, 5.6480),
    "n-butane": (0.3101, 0.080605, 14.0597),
    "n-hexane": (0.4673, 0.121457, 25.2860),
    "cyclohexane": (0.3771, 0.098019, 22.2682),
    "n-heptane": (0.5465, 0.142049, 31.4842),
    "benzene": (0.3186, 0.082805, 19.0938),
}


@pytest.mark.parametrize("name", TABLE_1)
def test_table_1(name):
    """To one unit in the last printed place, or 5e-6 for the paper's older gas constant."""
    eos, (v_C, b, a_c) = PaperSRK.from_published(name), TABLE_1[name]
    assert 1e3 * eos.Vc == pytest.approx(v_C, abs=1e-4)
    assert 1e3 * eos.b == pytest.approx(b, abs=1e-6)
    assert 10 * eos.a == pytest.approx(a_c, abs=1e-4, rel=5e-6)


# Mean |ΔP|/P in %: as printed, and with the six conditions solved exactly.
TABLE_2 = {
    "argon": (0.0042, 0.063),
    "methane": (0.0060, 0.021),
    "ethane": (0.0041, 0.0059),
    "n-butane": (0.0043, 0.0038),
    "n-pentane": (0.0013, 0.0045),
    "cyclohexane": (0.0037, 0.0007),
    "n-hexane": (0.0008, 0.0054),
    "n-heptane": (0.0014, 0.0071),
    "benzene": (0.0008, 0.0007),
}


@pytest.mark.parametrize("name", NINE)
def test_table_2(name):
    """Tr0 to its last place, and the mean deviation to 0.00025 percentage points."""
    published, (printed, solved) = PaperSRK.from_published(name), TABLE_2[name]
    assert 100 * deviation(published, PAPER_TR, "P", "exact").mean() == pytest.approx(printed, abs=2.5e-4)
    derived = MLineSRK(published.Tc, published.Pc, published.omega, T=300.0, P=1e5, method="quintic")
    assert derived.coefficients == quintic.derive(published.Tc, published.omega)
    assert derived.coefficients.Tr0 == pytest.approx(published.coefficients.Tr0, abs=1e-5)
    assert 100 * deviation(derived, PAPER_TR, "P").mean() == pytest.approx(solved, rel=0.03, abs=5e-5)


@pytest.mark.parametrize(
    ("Tr", "method", "printed", "tolerances"),
    [
        (0.46, "exact", (0.0523601, 308.11, 0.0378294), (2e-6, 2e-5, 2e-6)),
        (0.6, "exact", (0.0571321, 15.983, 0.927126), (2e-6, 4e-5, 2e-6)),
        (0.46, "quintic", (0.0523603, 309.47, 0.0378291), (2e-6, 4e-5, 2e-6)),
        # The printed v_G does not follow from the printed coefficients, which give 15.667.
        (0.6, "quintic", (0.0571319, 15.704, 0.926985), (2e-6, 3e-3, 5e-5)),
    ],
)
def test_table_3(Tr, method, printed, tolerances):
    sat = PaperSRK.from_published("ethane").saturation(T=Tr * 305.4, method=method)
    for ours, theirs, tolerance in zip(
        (1e3 * sat.V_l, 1e3 * sat.V_g, sat.P / 1e5), printed, tolerances, strict=True
    ):
        assert ours == pytest.approx(theirs, rel=tolerance)


# B1 to B4, S′_C and S″_C
TABLE_S1 = {
    "argon": (2.75077, 1.45614, -1.09597, -0.64325, -1.82304, 1.76321),
    "methane": (2.76533, 1.47158, -1.12446, -0.66868, -1.84238, 1.77150),
    "ethane": (2.88890, 1.60604, -1.38103, -0.90652, -2.01072, 1.83444),
    "n-butane": (3.02040, 1.75559, -1.68380, -1.20580, -2.19794, 1.88498),
    "n-hexane": (3.14356, 1.90167, -1.99637, -1.53349, -2.38083, 1.91457),
    "cyclohexane": (3.03686, 1.77477, -1.72392, -1.24684, -2.22196, 1.88998),
    "n-heptane": (3.20231, 1.97341, -2.15571, -1.70722, -2.47065, 1.92194),
    "benzene": (3.03686, 1.77477, -1.72392, -1.24684, -2.22196, 1.88998),
}


@pytest.mark.parametrize("name", TABLE_S1)
def test_table_S1(name):
    """The B to 1e-4. The printed S′_C is 0.2 % and S″_C 11 % or less from what the equations give."""
    eos, printed = MLineSRK.from_published(name), TABLE_S1[name]
    f = eos.m
    root = np.sqrt(1 + f)
    S59_to_S61 = (
        2.25992 * root,
        0.98283 * (1 + f),
        -root * (0.33227 + 1.17974 * f),
        -0.05345 - 0.84402 * f - 0.79057 * f**2,
    )
    assert printed[:4] == pytest.approx(S59_to_S61, abs=1e-5)

    tau = np.linspace(1e-4, 0.02, 30)  # Eq 25 and 26, fitted to exact densities.
    sat = eos.saturation(T=eos.Tc * (1 - tau), method="exact")
    odd = Polynomial.fit(tau, eos.Vc * (sat.rho_l - sat.rho_g) / (2 * np.sqrt(tau)), 6).convert().coef
    even = Polynomial.fit(tau, (eos.Vc * sat.diameter - 1) / tau, 6).convert().coef
    assert printed[:4] == pytest.approx((odd[0], even[0], odd[1], even[1]), abs=1e-4)

    S = Polynomial(quintic.derive(eos.Tc, eos.omega)[1:])
    assert S(1.0) == pytest.approx(1.046384, abs=1e-5)
    assert S.deriv(1)(1.0) == pytest.approx(printed[4], rel=2e-3)
    assert S.deriv(2)(1.0) == pytest.approx(printed[5], rel=0.11)


def test_derive_meets_its_six_conditions(ethane):
    Tr0, *C = quintic.derive(305.4, 0.099)
    S = Polynomial(C)
    assert [S.deriv(n)(1.0) for n in range(3)] == pytest.approx([1.046379, -2.013808, 1.695891], abs=1e-6)

    def imbalance(Tr):
        """Eq S47, with the volumes of Eq 17."""
        theta = ethane.a_alpha_pure(Tr * 305.4) / (R * Tr * 305.4 * ethane.b)
        x_M = 1 + np.exp(S(Tr))
        D = 1 / (x_M - 1) - theta / (x_M * (x_M + 1))
        x = np.sort(np.roots([1, x_M - 1 / D, theta / (D * x_M)]))
        return np.diff(D * x - np.log(x - 1) - theta * np.log1p(1 / x))[0]

    assert abs(imbalance(Tr0)) < 1e-10
    assert imbalance(Tr0 + 2e-4) / imbalance(Tr0 + 1e-4) == pytest.approx(8, rel=0.01)  # Third order.


@pytest.mark.parametrize("Tr", [0.2, 0.45, 0.5, 0.9, 0.9995])
def test_values_and_derivatives_are_its_own(Tr):
    eos = MLineSRK.from_published("ethane")
    T, b = Tr * eos.Tc, eos.b
    theta = eos.a_alpha_pure(T) / (R * T * b)
    if Tr <= eos.coefficients.Tr0:
        x_L = (theta - 1 - np.sqrt(1 - 6 * theta + theta**2)) / 2
        x_G = np.e * (x_L - 1) * (1 + 1 / x_L) ** theta
    else:
        x_M = 1 + np.exp(Polynomial(eos.coefficients[1:])(Tr))
        D = 1 / (x_M - 1) - theta / (x_M * (x_M + 1))
        x_L, x_G = np.sort(np.roots([1, x_M - 1 / D, theta / (D * x_M)]))
    logarithm = np.log(x_G * (x_L + 1) / (x_L * (x_G + 1)))
    P = R * T / (b * (x_G - x_L)) * (np.log((x_G - 1) / (x_L - 1)) - theta * logarithm)
    Hvap = P * b * (x_G - x_L) + (R * T * theta - T * eos.a_alpha_and_derivatives(T)[1] / b) * logarithm

    h = 1e-3 * min(0.1 * T, eos.Tc - T)
    sat, near = eos.saturation(T=T), eos.saturation(T=T + h * np.array([-2, -1, 1, 2]))
    assert (sat.P, sat.V_l, sat.V_g, sat.Hvap) == pytest.approx((P, b * x_L, b * x_G, Hvap), rel=1e-10, abs=0)
    assert sat.Hvap == pytest.approx(T * (sat.S_dep_g - sat.S_dep_l), rel=1e-10)

    def slope(name):
        return np.dot([1, -8, 8, -1], getattr(near, name)) / (12 * h)

    chains = [("P", "dP_dT", "d2P_dT2"), ("V_l", "dV_l_dT", "d2V_l_dT2"), ("V_g", "dV_g_dT", "d2V_g_dT2")]
    for value, first, second in chains:
        assert getattr(sat, first) == pytest.approx(slope(value), rel=1e-6, abs=0)
        assert getattr(sat, second) == pytest.approx(slope(first), rel=1e-6, abs=0)
    # These vanish for a dilute vapour, and are then measured against R and 1/Tc.
    assert eos.dphi_sat_dT(T, polish=False) == pytest.approx(slope("phi"), rel=1e-6, abs=1e-9 / eos.Tc)
    for phase in "lg":
        for X, scale in (("H", R), ("S", R / eos.Tc)):
            ours = getattr(eos, f"d{X}_dep_dT_sat_{phase}")(T)
            assert ours == pytest.approx(slope(f"{X}_dep_{phase}"), rel=1e-6, abs=1e-9 * scale)


def test_clapeyron_is_a_real_test():
    sat = MLineSRK.from_published("ethane").saturation(T=PAPER_TR * 305.4)
    assert 0.015 < np.abs(sat.T * (sat.V_g - sat.V_l) * sat.dP_dT / sat.Hvap - 1).max() < 0.02


@pytest.mark.parametrize("name", NINE)
@pytest.mark.parametrize("source", ["published", "derive", "refit"])
def test_finite_ordered_and_invertible_up_to_Tc(name, source):
    eos = MLineSRK.from_published(name)
    if source != "published":
        eos = MLineSRK.from_published(name, coefficients=getattr(quintic, source)(eos.Tc, eos.omega))
    sat = eos.saturation(T=WHOLE_TR * eos.Tc)
    assert np.all((sat.V_l > eos.b) & (sat.V_l <= sat.V_mline) & (sat.V_mline <= sat.V_g))
    assert np.all((sat.P > 0) & (sat.P <= eos.Pc) & (sat.Hvap >= 0) & (sat.Cp_dep_l > 0))
    assert np.isfinite([sat.V_g, sat.dP_dT, sat.d2P_dT2, sat.phi]).all()
    away = np.abs(WHOLE_TR - eos.coefficients.Tr0) > 1e-5
    np.testing.assert_allclose(eos.Tsat(sat.P)[away], sat.T[away], rtol=1e-13)
    assert (sat.P[-1], sat.V_l[-1]) == (eos.Pc, sat.V_g[-1])


@pytest.mark.parametrize("name", NINE)
def test_the_jump_at_Tr0(name):
    eos = MLineSRK.from_published(name)
    T0 = eos.coefficients.Tr0 * eos.Tc
    sat = eos.saturation(T=[T0, np.nextafter(T0, np.inf)])
    assert 0 < abs(sat.V_g[1] / sat.V_g[0] - 1) < 0.026  # The most that the docs state.
    assert abs(sat.P[1] / sat.P[0] - 1) < 3.5e-4
    assert eos.Tsat(sat.P.mean()) == pytest.approx(T0, rel=2e-5)


@pytest.mark.parametrize("name", [*NINE, "helium", "hydrogen", "water"])
def test_refit(name):
    fluid = MLineSRK.from_published(name) if name in NINE else MLineSRK.from_chemical(name)
    fitted = quintic.refit(fluid.Tc, fluid.omega)
    eos = MLineSRK(fluid.Tc, fluid.Pc, fluid.omega, T=300.0, P=1e5, method="quintic", coefficients=fitted)
    Tr = np.append(WHOLE_TR, [fitted.Tr0, fitted.Tr0 + 1e-12])
    assert deviation(eos, Tr, "V_g").max() < 5e-3
    assert deviation(eos, Tr, "P").max() < 5e-5


def test_polish_is_exact(ethane):
    eos = MLineSRK.from_published("ethane")
    assert eos.Psat(183.0) != pytest.approx(ethane.Psat(183.0), rel=1e-5)
    for name in ("Psat", "dPsat_dT", "phi_sat", "dphi_sat_dT", "dH_dep_dT_sat_g", "Tsat"):
        for given in (183.0, [183.0]):
            assert getattr(eos, name)(given, polish=True) == pytest.approx(
                getattr(ethane, name)(given), rel=1e-12
            )


def test_coefficients_survive():
    fitted = quintic.refit(305.4, 0.099)
    eos = MLineSRK(305.4, 48.8e5, 0.099, T=220.0, P=1e5, method="quintic", coefficients=np.array(fitted))
    mixture = MLineSRKMIX(
        [305.4], [48.8e5], [0.099], [1.0], T=220.0, P=1e5, method="quintic", coefficients=fitted
    )
    copies = (
        eos.to(T=300.0, P=1e6),
        eval(repr(eos)),
        pickle.loads(pickle.dumps(eos)),
        MLineSRK.from_json(eos.as_json()),
    )
    for copy in (*copies, mixture.to(T=300.0, P=1e5).pures()[0]):
        assert copy.coefficients == fitted
        assert copy.Psat(183.0) == eos.Psat(183.0)


def test_refusals(ethane):
    for name in ("helium", "hydrogen"):
        with pytest.raises(ValueError, match=r"no usable solution .* Use .*refit"):
            MLineSRK.from_chemical(name, method="quintic")
    with pytest.raises(ValueError, match=r"Eq 20 gives Tr0 = 1.06.*refit"):
        quintic.derive(2e4, 0.1)
    with pytest.raises(ValueError, match=r"No quintic follows the M-line for omega = -0.857"):
        quintic.refit(300.0, -0.857)
    with pytest.raises(ValueError, match="Tc must be"):
        quintic.refit(-1.0, 0.1)
    with pytest.raises(ValueError, match="no coefficients for 'water', only for argon"):
        MLineSRK.from_published("water")
    with pytest.raises(ValueError, match="is for MLineSRK"):
        MLinePR.from_chemical("ethane", method="quintic")
    own = MLineSRK.from_published("C2").coefficients
    for coefficients, message in [
        (own[1:], "seven numbers"),
        (own._replace(Tr0=0.95), "Tr0 = 0.95 is outside"),
        (own._replace(C3=np.nan), "do not suit"),
        (MLineSRK.from_published("argon").coefficients, "do not suit"),
        (MLineSRK.from_published("benzene").coefficients, "do not suit"),
    ]:
        with pytest.raises(ValueError, match=message):
            MLineSRK.from_published("ethane", coefficients=coefficients)
    with pytest.raises(ValueError, match="belong to method='quintic'"):
        MLineSRK.from_chemical("ethane", coefficients=own)
