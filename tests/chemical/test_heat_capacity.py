"""The ideal-gas heat capacity, against the one thermo builds for a flash."""

import json
import pickle

import pytest
from thermo import ChemicalConstantsPackage, HeatCapacityGas

from thermo_srk_mline import SubstanceWarning
from thermo_srk_mline.chemical import find_substance, ideal_gas_heat_capacity

FLUIDS = [
    *("water", "methane", "ethane", "CO2", "helium", "hydrogen", "ammonia", "decane", "R134a", "R1234yf"),
    *("C20", "C36", "aniline", "THF", "HF", "MDEA", "UF6"),
]


def values(Cp):
    """Return Cp, H and S, within each correlation's range and far outside it."""
    return [
        (
            Cp(T),
            Cp.T_dependent_property_integral(298.15, T),
            Cp.T_dependent_property_integral_over_T(298.15, T),
        )
        for T in (2.0, 50.0, 300.0, 700.0, 4000.0)
    ]


@pytest.mark.filterwarnings("ignore::thermo_srk_mline.SubstanceWarning")
@pytest.mark.parametrize("name", FLUIDS)
def test_equals_thermos_and_survives_round_trips(name):
    substance = find_substance(name, MW=1.0)  # An override must not reach the correlation.
    expected = ChemicalConstantsPackage.from_IDs([substance.CAS])[1].HeatCapacityGases[0]
    Cp = ideal_gas_heat_capacity(substance)
    from_json = HeatCapacityGas.from_json(json.loads(json.dumps(Cp.as_json())))
    for copy in (Cp, pickle.loads(pickle.dumps(Cp)), from_json):
        assert (copy.method, copy.extrapolation) == (expected.method, expected.extrapolation)
        assert values(copy) == values(expected)


def test_each_call_gives_a_new_object():
    ethane = find_substance("ethane")
    ideal_gas_heat_capacity(ethane).method = None
    assert ideal_gas_heat_capacity(ethane)(300.0) == pytest.approx(52.7, abs=0.1)


@pytest.mark.parametrize(
    ("name", "method"),
    [("MDEA", "Joback"), ("hexaethyldisiloxane", "Lastovka-Shaw"), ("p-H2", "may be far off")],
)
def test_estimates_warn(name, method):
    substance = find_substance(name, Tc=700.0, Pc=2e6, omega=0.5)
    with pytest.warns(SubstanceWarning, match=f"{method}.* HeatCapacityGas=") as caught:
        ideal_gas_heat_capacity(substance)
    assert caught[0].filename == __file__


def test_none_without_data_or_formula():
    difluoropentane = find_substance("62126-95-8", MW=108.13)
    assert ideal_gas_heat_capacity(difluoropentane) is None
