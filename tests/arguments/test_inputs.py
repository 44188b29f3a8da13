"""Shapes, units, NaN and values out of range."""

import pickle
import subprocess
import sys

import numba
import numpy as np
import pandas as pd
import pint
import pytest
import thermo
from chemicals.exceptions import PhaseExistenceImpossible
from fluids.numerics import NoSolutionError

import thermo_srk_mline as mline
from thermo_srk_mline import MLineSRK, SaturationRangeError
from thermo_srk_mline import numba as compiled

ETHANE = {"Tc": 305.4, "Pc": 48.8e5, "omega": 0.099, "T": 220.0, "P": 1e5}
OF_T = ["Psat", "dPsat_dT", "V_l_sat", "V_g_sat", "Hvap", "phi_sat", "dphi_sat_dT", "d2phi_sat_dT2"]
OF_T += [f"d{name}_dep_dT_sat_{phase}" for name in "HS" for phase in "lg"]
EOSES = {method: MLineSRK(**ETHANE, method=method) for method in ("universal", "exact", "quintic")}
EOSES["Twu"] = mline.MLineTWUPR(**ETHANE)
EACH_EOS = pytest.mark.parametrize("eos", EOSES.values(), ids=EOSES)
Q = pint.get_application_registry().Quantity


@EACH_EOS
@pytest.mark.parametrize("name", [*OF_T, "Tsat"])
def test_shapes_and_nan(eos, name):
    method = getattr(eos, name)
    expected = method(220.0)
    for scalar in (220.0, 220, np.float64(220), np.float32(220), np.int64(220)):
        assert type(method(scalar)) is float
        assert method(scalar) == expected
    grid = np.full((2, 6), 220.0)
    for given in (
        [220],
        (220.0, 220.0),
        grid.T,
        grid[:, ::2],
        pd.Series([220.0], index=[7]),
        np.array(220.0),
    ):
        assert isinstance(method(given), np.ndarray)
        assert method(given).shape == np.shape(given)
        np.testing.assert_allclose(method(given), expected, rtol=1e-11)
    assert method([]).shape == (0,)
    assert method(np.empty((0, 3))).shape == (0, 3)
    assert np.isnan(method(np.nan))
    np.testing.assert_allclose(method([np.nan, 220.0]), [np.nan, expected], rtol=1e-11)


@EACH_EOS
@pytest.mark.parametrize("backend", ["numpy", "numba"])
def test_saturation_shapes(eos, backend):
    for name in "TP":
        assert type(eos.saturation(**{name: 220}, backend=backend).Hvap) is float
        for given in ([], np.empty((2, 0)), np.array(220.0), np.full((2, 6), 220.0).T[::2], [np.nan, 220]):
            sat = eos.saturation(**{name: given}, backend=backend)
            for values in (sat.T, sat.P, sat.V_l, sat.V_g, sat.V_mline, sat.Cp_dep_g):
                np.testing.assert_array_equal(np.isnan(values), np.isnan(given), strict=True)


def test_masked_and_missing_values_are_nan(ethane):
    masked, nullable = np.ma.array([220.0, -1.0], mask=[0, 1]), pd.Series([220.0, None], dtype="Float64")
    for given in (masked, nullable, [220.0, pd.NA]):
        np.testing.assert_allclose(ethane.Psat(given), [ethane.Psat(220.0), np.nan])


def test_quantities_are_converted(ethane):
    P = ethane.Psat(223.15)
    assert ethane.Psat(Q(-50, "degC")) == pytest.approx(P)
    assert ethane.Psat([Q(-50, "degC"), Q(223.15, "K")]) == pytest.approx([P, P])
    assert ethane.saturation(P=Q([P / 1e5], "bar")).T[0] == pytest.approx(223.15)
    for cls in (MLineSRK, mline.MLineTWUSRK):
        for key, quantity in {
            "Tc": Q(305.4, "K"),
            "Pc": Q(48.8, "bar"),
            "T": Q(220, "K"),
            "P": Q(1, "bar"),
        }.items():
            assert cls(**{**ETHANE, key: quantity}).V_g == pytest.approx(cls(**ETHANE).V_g)
    assert MLineSRK.from_chemical("ethane", Pc=Q(48.8, "bar"), T=Q(0, "degC")).Pc == pytest.approx(48.8e5)
    with pytest.raises(pint.DimensionalityError):
        ethane.Psat(Q(1, "bar"))


@pytest.mark.parametrize("given", ["220", None, [220.0, None], 220 + 1j, True, ["220"]])
def test_other_types_are_refused(ethane, given):
    with pytest.raises(TypeError, match="T must be a real number"):
        ethane.Psat(given)


OUT_OF_RANGE = [
    ("T", 0.0, "T = 0.0 K at index 1 is not above 0 K"),
    ("T", -np.inf, "T = -inf K at index 1 is not above 0 K"),
    ("T", 1e-320, "at index 1 is below .* K, where the saturation pressure underflows"),
    ("T", 2.0, "T = 2.0 K at index 1 is below [2-5].* K, where the saturation pressure underflows"),
    (
        "T",
        305.40000000000003,
        "T = 305.40000000000003 K at index 1 is above the critical point, Tc = 305.4 K",
    ),
    ("T", np.inf, "T = inf K at index 1 is above"),
    ("P", -1.0, "P = -1.0 Pa at index 1 is not above 0 Pa"),
    ("P", 1e-310, "P = 1e-310 Pa at index 1 is below .*e-30. Pa"),
    ("P", 5e6, "P = 5000000.0 Pa at index 1 is above the critical point, Pc = 4880000.0 Pa"),
    ("P", np.inf, "P = inf Pa at index 1 is above"),
]


@EACH_EOS
@pytest.mark.parametrize("backend", ["numpy", "numba"])
@pytest.mark.parametrize(("name", "value", "message"), OUT_OF_RANGE)
def test_out_of_range(eos, backend, name, value, message):
    with pytest.raises(SaturationRangeError, match=message):
        eos.saturation(**{name: [220.0, value]}, backend=backend)
    with pytest.raises(SaturationRangeError, match=message.replace("at index 1 ", "")):
        eos.saturation(**{name: value}, backend=backend)
    sat = eos.saturation(**{name: [220.0, value]}, backend=backend, errors="nan")
    for values in (sat.P if name == "T" else sat.T, sat.V_l, sat.V_g, sat.V_mline, sat.Hvap, sat.Cp_dep_l):
        assert np.isnan(values).tolist() == [False, True]
    assert np.isnan(eos.saturation(**{name: value}, errors="nan").dV_g_dT)


@EACH_EOS
@pytest.mark.parametrize("name", OF_T)
def test_every_method_refuses(eos, name):
    for T in (-1.0, 0.0, 2.0, np.inf) + (() if "Psat" in name else (306.0,)):
        with pytest.raises(SaturationRangeError):
            getattr(eos, name)(T)
        with pytest.raises(SaturationRangeError, match=r"at index \(0, 1\)"):
            getattr(eos, name)([[220.0, T]])


def test_range_is_tested_on_T():
    heavy = MLineSRK(**{**ETHANE, "omega": 1.6})  # θ passes θc again above 5.3 Tc.
    with pytest.raises(SaturationRangeError):
        heavy.V_l_sat(20 * heavy.Tc)


def test_the_error_is_what_existing_code_catches(ethane):
    with pytest.raises(SaturationRangeError) as caught:
        ethane.Psat(2.0)
    assert all(
        isinstance(caught.value, kind) for kind in (ValueError, PhaseExistenceImpossible, NoSolutionError)
    )
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("method", ["universal", "exact", "quintic"])
def test_above_the_critical_point_is_thermos(method):
    eos, parent = EOSES[method], thermo.SRK(**ETHANE)
    assert eos.Psat(320.0) == eos.Psat([220.0, 320.0])[1] == parent.Psat(320.0)
    assert eos.dPsat_dT(320.0) == eos.dPsat_dT([320.0])[0] == parent.dPsat_dT(320.0)
    assert eos.dPsat_dT(320.0, also_Psat=True) == parent.dPsat_dT(320.0, also_Psat=True)
    assert eos.Tsat(6e6) == eos.Tsat([6e6])[0] == pytest.approx(parent.Tsat(6e6), rel=1e-12)
    for refused in (
        lambda: eos.Psat(320.0, polish=True),
        lambda: eos.Tsat(6e6, polish=True),
        lambda: eos.Tsat(1e12),
    ):
        with pytest.raises(SaturationRangeError, match="above the critical point"):
            refused()


@pytest.mark.parametrize("cls", [MLineSRK, mline.MLinePRSV])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"Tc": -1.0}, "Tc must be finite and above 0, not -1.0"),
        ({"Tc": 0}, "Tc must be"),
        ({"Pc": 0.0}, "Pc must be"),
        ({"Pc": np.inf}, "Pc must be"),
        ({"omega": np.nan}, "omega must be finite"),
        ({"omega": -1.11}, "omega = -1.11 gives .* must be above -1"),
        ({"MW": -3}, "MW must be"),
        ({"method": "fast"}, "method must be .* not 'fast'"),
    ],
)
def test_impossible_arguments_are_refused_by_name(cls, change, message):
    with pytest.raises(ValueError, match=message):
        cls(**{**ETHANE, **change})


def test_other_bad_arguments(ethane):
    for key in ("method", "backend", "errors"):
        with pytest.raises(ValueError, match=f"{key} must be .* not 'cuda'"):
            ethane.saturation(T=220.0, **{key: "cuda"})
    for given in ({}, {"T": 220.0, "P": 1e5}):
        with pytest.raises(ValueError, match="exactly one of T and P"):
            ethane.saturation(**given)
    with pytest.raises(TypeError, match="omega must be a real number"):
        MLineSRK(**{**ETHANE, "omega": None})
    with pytest.raises(TypeError, match="mehtod"):
        MLineSRK(**ETHANE, mehtod="exact")
    with pytest.raises(TypeError, match="HeatCapacityGas must be"):
        MLineSRK(**ETHANE, HeatCapacityGas=50.0)
    with pytest.raises(ValueError, match="Pc must be"):
        mline.MLineSRKMIX(
            Tcs=[300.0, 400.0], Pcs=[4e6, 0.0], omegas=[0.1, 0.2], zs=[0.5, 0.5], T=300.0, P=1e5
        )


def test_compiled_scalars_inside_user_code(ethane):
    @numba.njit
    def volumes(P, fluid):
        T = compiled.Tsat(P, fluid)
        return compiled.Psat(T, fluid), compiled.V_l_sat(T, fluid), compiled.V_g_sat(T, fluid)

    fluid, sat = compiled.constants(ethane), ethane.saturation(P=5e5)
    assert volumes(5e5, fluid) == pytest.approx((5e5, sat.V_l, sat.V_g), rel=1e-14)
    assert np.isnan(volumes(np.nan, fluid)).all()
    with pytest.raises(SaturationRangeError, match=r"P = 6000000.0 Pa is outside .* Pc = 4880000.0 Pa"):
        volumes(6e6, fluid)
    with pytest.raises(SaturationRangeError, match=r"T = 1\.0 K") as caught:
        compiled.Psat(1.0, fluid)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_import_is_light_and_leaves_thermo_alone():
    script = """
import sys, thermo
classes = [*thermo.eos.eos_list, *thermo.eos_mix.eos_mix_list]
classes += [thermo.GCEOS, thermo.GCEOSMIX, thermo.FlashPureVLS]
before = [dict(vars(cls)) for cls in classes], list(thermo.eos.eos_list), dict(thermo.GCEOS.kwargs)
loaded = set(sys.modules)
import thermo_srk_mline as mline
assert not {"numba", "matplotlib", "pint", "pandas", "scipy"} & (set(sys.modules) - loaded)
eos = mline.MLineSRK.from_chemical("ethane", method="exact")
assert before == ([dict(vars(cls)) for cls in classes], thermo.eos.eos_list, thermo.GCEOS.kwargs)
assert mline.quintic.derive
sys.modules["numba"] = None
eos.saturation(T=[200.0], backend="numba")
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "pip install '.[fast]'" in result.stderr.splitlines()[-1]
