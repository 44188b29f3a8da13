"""P, the volumes and Tsat against the true values, on every path."""

import numpy as np
import pytest

import thermo_srk_mline as mline
from tests.oracle import Oracle, error, reference
from thermo_srk_mline import numba as compiled

STATE = {"Tc": 305.4, "Pc": 48.8e5, "T": 220.0, "P": 1e5}


def srk(omega):
    eos = mline.MLineSRK(omega=omega, **STATE)
    return eos, Oracle(eos)


def other(cls, family, slope, **kwargs):
    eos = cls(**STATE, **kwargs)
    return eos, Oracle(eos, family, getattr(eos, slope, 0.0), c=kwargs.get("c", 0.0))


CASES = {
    **{f"SRK {omega}": srk(omega) for omega in (-0.39, -0.1, 0.099, 0.6, 1.6)},
    **{f"PR {omega}": other(mline.MLinePR, "PR", "kappa", omega=omega) for omega in (-0.39, 0.3, 1.6)},
    "PR78": other(mline.MLinePR78, "PR", "kappa", omega=0.9),
    "PRSV": other(mline.MLinePRSV, "PR", "kappa0", omega=0.3),
    "VDW": other(mline.MLineVDW, "VDW", "none"),
    "APISRK": other(mline.MLineAPISRK, "SRK", "S1", omega=0.3),
    "PR translated": other(mline.MLinePRTranslatedPPJP, "PR", "kappa", omega=0.3, c=4e-6),
    "SRK translated": other(mline.MLineSRKTranslatedPPJP, "SRK", "m", omega=0.3, c=-4e-6),
    "SRK with m near -1": other(mline.MLineSRK, "SRK", "m", omega=-0.74),
}
EACH_CASE = pytest.mark.parametrize(("eos", "oracle"), CASES.values(), ids=CASES)


def pressures(eos, count=25):
    """From Pr = 1e-250 to the last doubles below Pc."""
    rng = np.random.default_rng(1)
    ln_Pr = -np.concatenate(
        [10 ** rng.uniform(-14, 0, count), rng.uniform(0, 3, count), 10 ** rng.uniform(0, 2.76, count)]
    )
    return eos.Pc * np.concatenate([np.exp(ln_Pr), [1e-250, 1 - 1e-14]])


def paths_at_T(eos, T):
    """Yield each way to P, V_l and V_g, with its multiple of the tolerance."""
    fluid = compiled.constants(eos)
    yield 1, [[getattr(eos, name)(each) for each in T.tolist()] for name in ("Psat", "V_l_sat", "V_g_sat")]
    yield 1, [eos.Psat(T), eos.V_l_sat(T), eos.V_g_sat(T)]
    yield (
        1,
        [eos.dPsat_dT(T, also_Psat=True)[1], 1 / eos.saturation(T=T).rho_l, 1 / eos.saturation(T=T).rho_g],
    )
    yield 1, np.transpose([compiled.saturation(each, fluid) for each in T])
    yield 1, np.transpose([(sat.P, sat.V_l, sat.V_g) for sat in map(eos.saturation, T.tolist())])
    for factor, options in ((1, {"backend": "numpy"}), (1, {"backend": "numba"}), (5, {"method": "exact"})):
        sat = eos.saturation(T=T, **options)
        yield factor, [sat.P, sat.V_l, sat.V_g]


@EACH_CASE
def test_states_at_T(eos, oracle):
    T = np.append(eos.Tsat(pressures(eos)), eos.Tc * (1 - 1e-15))
    true = [oracle.states(each) for each in T]
    tolerance = 2e-15 * (1 + np.abs(np.log([float(state[0] / eos.Pc) for state in true])))
    for path, (factor, results) in enumerate(paths_at_T(eos, T)):
        for column, values in enumerate(results):
            errors = np.array(
                [error(value, state[column]) for value, state in zip(values, true, strict=True)]
            )
            assert (errors / tolerance).max() < factor, (path, column)


@EACH_CASE
def test_states_at_P(eos, oracle):
    P = pressures(eos)
    true = [oracle.states_at_P(each) for each in P.tolist()]
    volumes = 2e-15 * (1 + np.abs(np.log(P / eos.Pc)))
    scalars = np.transpose([(sat.T, sat.V_l, sat.V_g) for sat in (eos.saturation(P=each) for each in P)])
    paths = [(1, scalars), (1, [eos.Tsat(P)]), (1, [[eos.Tsat(each) for each in P]])]
    paths.append((1, [[compiled.Tsat(each, compiled.constants(eos)) for each in P]]))
    for factor, options in ((1, {"backend": "numpy"}), (1, {"backend": "numba"}), (5, {"method": "exact"})):
        sat = eos.saturation(P=P, **options)
        paths.append((factor, [sat.T, sat.V_l, sat.V_g]))
    for path, (factor, results) in enumerate(paths):
        for column, values in enumerate(results):
            errors = np.array(
                [error(value, state[column]) for value, state in zip(values, true, strict=True)]
            )
            assert (errors / (factor * volumes if column else 1e-14)).max() < 1, (path, column)


@EACH_CASE
def test_critical_point_is_exact(eos, oracle):
    for _, (P, V_l, V_g) in paths_at_T(eos, np.array([eos.Tc])):
        assert P[0] == eos.Pc
        assert V_l[0] == V_g[0]
    for options in ({}, {"backend": "numba"}, {"method": "exact"}):
        for P in (eos.Pc, [eos.Pc]):
            sat = eos.saturation(P=P, **options)
            assert eos.Tc == sat.T
            assert sat.V_l == sat.V_g == sat.V_mline


@pytest.mark.parametrize("method", ["universal", "exact"])
@pytest.mark.parametrize("row", reference("ethane-srk.csv"), ids=lambda row: row["T"])
def test_reference_states(ethane, row, method):
    sat = ethane.saturation(T=float(row["T"]), method=method)
    for name, true in row.items():
        tolerance = 1e-9 if "dep" in name else 1e-12
        if name[0] in "PV":
            tolerance = 2e-15 * (1 + abs(np.log(sat.P / ethane.Pc)))
        assert error(getattr(sat, name), true) < tolerance, name


@pytest.mark.parametrize("omega", [-0.857, -0.85, -0.8, 3.92])
def test_Tsat_for_the_wildest_acentric_factors(omega):
    eos = mline.MLineSRK(omega=omega, **STATE)
    P = pressures(eos, 10)
    exact = eos.saturation(P=P, method="exact").T
    np.testing.assert_allclose(eos.Tsat(P), exact, rtol=1e-14)
    np.testing.assert_allclose(eos.saturation(P=P, backend="numba").T, exact, rtol=1e-14)


@pytest.mark.parametrize("backend", ["numpy", "numba"])
@pytest.mark.parametrize("k", [1e-8, 1e-5, 0.19, 0.2001, 30.0])
def test_Tsat_inverts_Psat_for_any_slope_of_alpha(k, backend):
    eos = mline.MLineSRK(omega=0.1, backend=backend, **STATE)
    eos.m = k - 1.0
    T = eos.Tc * (k / (k + np.geomspace(1e-17, 10.0, 5000))) ** 2
    np.testing.assert_allclose(eos.Tsat(eos.Psat(T)), T, rtol=1e-14)


@EACH_CASE
def test_whole_curve_is_ordered_and_inverts(eos, oracle):
    cold = np.geomspace(eos._model.equation.fluid.T_min * (1 + 1e-12), 0.999 * eos.Tc, 250_001)
    for T in (cold, eos.Tc * (1 - np.geomspace(1e-3, 2e-16, 1000))):
        sat, fast = eos.saturation(T=T), eos.saturation(T=T, backend="numba")
        assert np.all((sat.V_l > 0) & (sat.V_l < sat.V_mline) & (sat.V_mline < sat.V_g) & (sat.V_g < np.inf))
        assert np.all(np.diff(sat.P) >= 0)
        assert sat.P.max() < eos.Pc
        assert np.all(np.abs(fast.V_g / sat.V_g - 1) < 2e-15 * (1 - np.log(sat.P) + np.log(eos.Pc)))
        np.testing.assert_allclose(eos.Tsat(sat.P), T, rtol=1e-14)


def test_validate_reports_each_method(ethane):
    report = ethane.validate()
    assert set(report.worst) == set(report.mean) == {"P", "V_l", "V_g", "Tsat"}
    assert all(0 < report.mean[name] < report.worst[name] < 3e-14 for name in report.worst)
    assert 0.01 < ethane.validate(method="quintic").worst["V_g"] < 0.1
    assert "universal against the exact solver, 2 points" in str(ethane.validate([200, 300]))
    with pytest.raises(ValueError, match="at least one"):
        ethane.validate([])
