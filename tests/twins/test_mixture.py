"""Building a mixture twin, changing it and storing it."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import thermo

import thermo_srk_mline as mline
from tests.mixture.mixtures import named
from thermo_srk_mline import MLinePRMIX, MLinePRMIXTranslatedConsistent

CONSTANTS = {"Tcs": [190.6, 369.8], "Pcs": [46e5, 42.5e5], "omegas": [0.011, 0.152], "T": 300.0, "P": 1e5}


def bare(**options):
    return MLinePRMIX(**{**json.loads(json.dumps(CONSTANTS)), "zs": [0.6, 0.4], **options})


def constant_Cp(value):
    return thermo.HeatCapacityGas(poly_fit=(50.0, 1000.0, [value]))


def test_amounts_are_normalised_and_sources_recorded():
    eos = MLinePRMIX.from_chemical({"methane": 3, "CO2": 1, "ethane": 0})
    assert eos.zs == [0.75, 0.25, 0.0]
    assert eos.MW == pytest.approx(0.75 * eos.MWs[0] + 0.25 * eos.MWs[1])
    assert eos.kij_sources[0][1] == "ChemSep"
    eos.kijs[0][1] = eos.kijs[1][0] = 0.05
    assert eos.kij_sources[0] == ["", "user", "ChemSep"]


def test_the_constructor_takes_masses_and_heat_capacities():
    with pytest.raises(ValueError, match="HeatCapacityGases="):
        bare().state(P=1e5, H=0.0)
    with pytest.raises(ValueError, match="molar mass"):
        _ = bare().state(T=250.0, P=20e5).VF_mass
    gases = [constant_Cp(35.0), constant_Cp(75.0)]
    eos = bare(MWs=np.array([16.0, 44.0]), HeatCapacityGases=gases)
    assert (eos.MWs, eos.HeatCapacityGases) == ([16.0, 44.0], gases)
    assert eos.state(T=400.0, P=1e-3).Cp_mass == pytest.approx(51.0 / 0.0272)
    assert eos.to(T=280.0, V=1e-3, zs=[0.5, 0.5]).MW == 30.0
    assert eos.to_TPV_pure(1, T=300.0, P=1e5).HeatCapacityGas is gases[1]
    assert eos.subset([1, 0]).MWs == [44.0, 16.0]
    assert eos.subset([1]).MW == 44.0


def test_changes_take_effect_and_leave_earlier_results_alone():
    eos = bare(MWs=[16.0, 44.0], HeatCapacityGases=[constant_Cp(35.0), constant_Cp(75.0)])
    first = eos.state(T=250.0, VF=0.0)
    eos.kijs[0][1] = eos.kijs[1][0] = 0.05
    eos.Tcs[1], eos.zs = 375.0, [0.5, 0.5]
    fresh = bare(Tcs=[190.6, 375.0], zs=[0.5, 0.5], kijs=[[0.0, 0.05], [0.05, 0.0]])
    assert eos.state(T=250.0, VF=0.0).P == fresh.state(T=250.0, VF=0.0).P != first.P
    eos.MWs[0], eos.HeatCapacityGases[0] = 20.0, constant_Cp(45.0)
    assert eos.state(T=400.0, P=1e-3).Cp_mass == pytest.approx(60.0 / 0.032)
    assert first.rho_mass == pytest.approx(0.0272 * bare().state(T=250.0, VF=0.0).rho, rel=1e-14)


def test_a_changed_translation_and_alpha_take_effect():
    eos = named(MLinePRMIXTranslatedConsistent, {"methane": 1, "propane": 1})
    before = eos.state(T=250.0, VF=0.0)
    eos.cs = [c + 1e-6 for c in eos.cs]
    assert eos.state(T=250.0, VF=0.0).V == pytest.approx(before.V - 1e-6, rel=1e-10)
    eos.alpha_coeffs[1] = (0.25, 0.85, 2.0)
    assert abs(eos.state(T=250.0, VF=0.0).P / before.P - 1.0) > 1e-3


@pytest.mark.parametrize("through", ["pickle", "JSON"])
def test_a_tuned_blend_is_stored_whole(through):
    eos = MLinePRMIXTranslatedConsistent.from_chemical("R410A", tuned=True, reference="IIR")
    bubble = eos.state(T=273.15, VF=0.0)
    assert (bubble.H_mass, bubble.S_mass) == pytest.approx((200e3, 1e3), rel=1e-12)
    if through == "pickle":
        opened = pickle.loads(pickle.dumps(eos))
    else:
        opened = type(eos).from_json(json.loads(json.dumps(eos.as_json())))
    assert opened == eos
    for name in ("substances", "tunings", "kij_sources", "MWs", "reference"):
        assert getattr(opened, name) == getattr(eos, name), name
    assert all(opened.tunings)
    assert opened.state(P=20e5, H_mass=300e3).T == eos.state(P=20e5, H_mass=300e3).T


def test_one_component_is_the_pure_twin():
    pure, eos = mline.MLinePR.from_chemical("propane"), MLinePRMIX.from_chemical({"propane": 2.0})
    assert eos.state(S=-50.0, VF=0.5).T == pure.state(S=-50.0, VF=0.5).T
    assert eos.state(T=300.0, P=1e5, zs=[[1.0], [1.0]]).T.shape == (2,)
    assert (eos.MWs, eos.substances) == ([pure.MW], [pure.substance])


def test_threads_may_share_a_new_twin():
    eos, T = named(MLinePRMIX, {"methane": 1, "ethane": 1}), np.linspace(180.0, 240.0, 30)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda _: eos.state(T=T, P=20e5).H, range(4)))
    assert (np.array(found) == eos.state(T=T, P=20e5).H).all()


@pytest.mark.parametrize(
    ("options", "text"),
    [
        (
            {"kijs": [[0.0, 0.1], [0.2, 0.0]]},
            r"symmetric, but kijs\[0\]\[1\] is 0\.1 and kijs\[1\]\[0\] is 0\.2",
        ),
        ({"kijs": [[0.0, 0.1]]}, r"square matrix.*\(1, 2\)"),
        ({"kijs": [[0.0, 0.1], [0.1]]}, "square matrix"),
        ({"kijs": [[0.1, 0.0], [0.0, 0.0]]}, "zeros on the diagonal"),
        ({"zs": [1.0]}, "2 components"),
        ({"zs": [0.6, 0.5]}, r"sums to 1\.1"),
        ({"MWs": [16.0]}, "MWs must have an item for each of the 2"),
        ({"MWs": [16.0, -1.0]}, "MW must be finite and above 0"),
        ({"MW": 16.0}, "Give MWs"),
        ({"reference": "IIR"}, "HeatCapacityGases="),
    ],
)
def test_bad_arguments_are_named(options, text):
    with pytest.raises(ValueError, match=text):
        bare(**options).state(T=250.0, P=1e5)


def test_other_mixing_rules_and_too_many_components_are_refused():
    with pytest.raises(ValueError, match="MLinePSRK does not have the van der Waals mixing rule"):
        mline.MLinePSRK.from_chemical({"methane": 1, "ethane": 1})
    excess = thermo.IdealSolution(T=300.0, xs=[0.6, 0.4])
    eos = mline.MLinePSRK(
        **CONSTANTS, zs=[0.6, 0.4], alpha_coeffs=[[0.0, 0.0, 0.5, 1.0]] * 2, ge_model=excess
    )
    with pytest.raises(ValueError, match="MLinePSRK does not have the van der Waals mixing rule"):
        eos.state(T=250.0, P=1e5)
    many = bare(Tcs=[300.0] * 201, Pcs=[40e5] * 201, omegas=[0.1] * 201, zs=[1 / 201] * 201)
    with pytest.raises(ValueError, match="201 components, and the limit is 200"):
        many.state(T=250.0, P=1e5)


def test_a_class_whose_alpha_is_not_its_components_is_refused():
    class Other(MLinePRMIX):
        def a_alphas_vectorized(self, T):
            return [1.1 * each for each in super().a_alphas_vectorized(T)]

    with pytest.raises(ValueError, match="Other and its eos_pure differ"):
        Other(**CONSTANTS, zs=[0.6, 0.4]).state(T=250.0, P=1e5)
