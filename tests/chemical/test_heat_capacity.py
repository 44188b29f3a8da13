"""The ideal-gas heat capacity, against the one thermo builds for a flash."""

import json
import pickle

import numpy as np
import pytest
from fluids.constants import R
from scipy.integrate import quad
from thermo import ChemicalConstantsPackage, HeatCapacityGas

from thermo_srk_mline import SubstanceWarning
from thermo_srk_mline.chemical import find_substance, ideal_gas_heat_capacity

FLUIDS = [
    *("water", "methane", "ethane", "CO2", "helium", "hydrogen", "ammonia", "decane", "R134a", "R1234yf"),
    *("C20", "C36", "aniline", "THF", "HF", "MDEA", "UF6", "docosane", "mercury", "nitric acid"),
]


def values(Cp, temperatures):
    """Return Cp, H and S."""
    return [
        value
        for T in temperatures
        for value in (
            Cp(T),
            Cp.T_dependent_property_integral(298.15, T),
            Cp.T_dependent_property_integral_over_T(298.15, T),
        )
    ]


@pytest.mark.filterwarnings("ignore::thermo_srk_mline.SubstanceWarning")
@pytest.mark.parametrize("name", FLUIDS)
def test_equals_thermos_in_its_range_and_survives_round_trips(name):
    substance = find_substance(name, MW=1.0)  # An override must not reach the correlation.
    expected = ChemicalConstantsPackage.from_IDs([substance.CAS])[1].HeatCapacityGases[0]
    Cp = ideal_gas_heat_capacity(substance)
    from_json = HeatCapacityGas.from_json(json.loads(json.dumps(Cp.as_json())))
    low, high = expected.T_limits[expected.method]
    inside = np.linspace(max(low, 2.0), min(high, 4000.0), 7).tolist()
    assert Cp.method == expected.method
    assert values(Cp, inside) == pytest.approx(values(expected, inside), rel=1e-12)
    for copy in (pickle.loads(pickle.dumps(Cp)), from_json):
        assert copy == Cp
        assert values(copy, (2.0, 50.0, 300.0, 4000.0)) == values(Cp, (2.0, 50.0, 300.0, 4000.0))
        assert getattr(copy, "data_limits", None) == getattr(Cp, "data_limits", None)


def test_each_call_gives_a_new_object():
    ethane = find_substance("ethane")
    ideal_gas_heat_capacity(ethane).method = None
    assert ideal_gas_heat_capacity(ethane)(300.0) == pytest.approx(52.7, abs=0.1)


@pytest.mark.parametrize(
    ("name", "method"),
    [("MDEA", "Joback"), ("hexaethyldisiloxane", "Lastovka-Shaw"), ("tritiated water", "may be far off")],
)
def test_estimates_warn(name, method):
    substance = find_substance(name, Tc=700.0, Pc=2e6, omega=0.5)
    with pytest.warns(SubstanceWarning, match=f"{method}.* HeatCapacityGas=") as caught:
        ideal_gas_heat_capacity(substance)
    assert caught[0].filename == __file__


def estimate(name):
    substance = find_substance(name, Tc=700.0, Pc=2e6, omega=0.5)
    with pytest.warns(SubstanceWarning, match="estimate"):
        return ideal_gas_heat_capacity(substance)


@pytest.mark.parametrize(
    ("CAS", "method"),
    [
        ("100-97-0", "JOBACK"),  # Below the floor when cold
        ("1001-55-4", "JOBACK"),  # And when hot
        ("3017-23-0", "LASTOVKA_SHAW"),
    ],
)
def test_estimate_is_held_at_the_floor_and_is_otherwise_thermos(CAS, method):
    Cp = estimate(CAS)
    thermos = HeatCapacityGas(CASRN=CAS, MW=Cp.MW, similarity_variable=Cp.similarity_variable)
    T = np.geomspace(1.0, 3000.0, 60).tolist()
    raw = [thermos(each) or 0.0 for each in T]  # thermo gives None for a negative value.
    assert min(raw) < 2.5 * R < max(raw)
    from_json = HeatCapacityGas.from_json(json.loads(json.dumps(Cp.as_json())))
    for copy in (Cp, pickle.loads(pickle.dumps(Cp)), from_json):
        assert copy.method == thermos.method == method
        assert min(map(copy, T)) >= 2.5 * R
        assert list(map(copy, T)) == pytest.approx(np.maximum(raw, 2.5 * R), rel=1e-8)
        kinks = [end for limits in copy.T_limits.values() for end in limits if 1.0 < end < 3000.0]
        H = quad(copy, 1.0, 3000.0, points=kinks)[0]
        S = quad(lambda T, Cp: Cp(T) / T, 1.0, 3000.0, args=(copy,), points=kinks)[0]
        assert copy.T_dependent_property_integral(1.0, 3000.0) == pytest.approx(H, rel=1e-8)
        assert copy.T_dependent_property_integral_over_T(1.0, 3000.0) == pytest.approx(S, rel=1e-8)


@pytest.mark.parametrize(
    ("name", "method", "value"), [("tritium", "POLING_CONST", 29.2), ("kelevan", "LASTOVKA_SHAW", None)]
)
def test_estimate_that_is_impossible_at_room_temperature_gives_way_to_the_next(name, method, value):
    substance = find_substance(name, Tc=700.0, Pc=2e6, omega=0.5)
    with pytest.warns(SubstanceWarning, match=method):
        Cp = ideal_gas_heat_capacity(substance)
    assert Cp.method == method
    assert Cp(298.15) == value if value else Cp(298.15) > 2.5 * R


@pytest.mark.parametrize("CAS", ["6703-98-6", "1333-71-7"])
def test_estimate_whose_range_is_nonsense(CAS):
    Cp = estimate(CAS)
    Tmin, Tmax = HeatCapacityGas(CASRN=CAS).T_limits["JOBACK"]
    assert not 0.0 < Tmin < Tmax < 1e5
    assert min(Cp(T) for T in (1.0, 100.0, 300.0, 1000.0)) >= 2.5 * R


def test_none_if_every_estimate_is_impossible():
    substance = find_substance("14885-60-0", Tc=38.0, Pc=1.6e6, omega=-0.14)  # HT
    with pytest.warns(SubstanceWarning, match=r"no ideal-gas heat .* 5R/2 = 20.8\. Supply HeatCapacityGas="):
        assert ideal_gas_heat_capacity(substance) is None


def test_none_without_data_or_formula():
    difluoropentane = find_substance("62126-95-8", MW=108.13)
    assert ideal_gas_heat_capacity(difluoropentane) is None
