"""The table of the ideal gas's Cp, H and S against thermo's own."""

import gc

import numpy as np
import pytest
import thermo
from fluids.constants import R

from thermo_srk_mline import MLineSRK, MLineSRKMIX
from thermo_srk_mline.twins import heat_capacity

T = np.concatenate(
    [np.geomspace(0.05, 9999.0, 300), np.random.default_rng(0).uniform(50.0, 1600.0, 100), [298.15]]
)


def assert_is_thermos(Cp, tolerance=1e-10):
    table = heat_capacity.read(Cp, 298.15).table
    assert not np.isnan(table.polynomials.array[:-1, 1:-1]).any()
    theirs = [
        [Cp.T_dependent_property(each) for each in T],
        [Cp.T_dependent_property_integral(298.15, each) for each in T],
        [Cp.T_dependent_property_integral_over_T(298.15, each) for each in T],
    ]
    for column, (ours, true, floor) in enumerate(
        zip(table.at(T, 0, 1, 2), theirs, (R, 5 * R, 10 * R), strict=True)
    ):
        assert (np.abs(ours - true) / np.maximum(np.abs(true), floor)).max() < (
            tolerance if column else 1e-10
        ), column


@pytest.mark.filterwarnings("ignore::thermo_srk_mline.SubstanceWarning")
@pytest.mark.parametrize(
    "name",
    [
        "helium",
        "hydrogen",
        "deuterium",
        "parahydrogen",
        "water",
        "propane",
        "toluene",
        "aniline",
        "MDEA",
        "eicosane",
    ],
)
def test_named_fluids(name):
    assert_is_thermos(MLineSRK.from_chemical(name).HeatCapacityGas)


def test_a_later_change_of_method_or_extrapolation_is_seen():
    Cp = thermo.HeatCapacityGas(CASRN="74-82-8", MW=16.04, similarity_variable=0.3117)
    eos, seen = MLineSRK.from_chemical("methane", HeatCapacityGas=Cp), set()
    for method in sorted(Cp.all_methods):
        Cp.method = method
        # For these thermo integrates numerically, to about 1e-8.
        assert_is_thermos(Cp, 1e-7 if method in ("VDI_TABULAR", "JANAF", "COOLPROP") else 1e-10)
        for sat in (eos.saturation(T=150.0), eos.saturation(T=np.full(200, 150.0))):
            assert np.ravel(sat.Cp_g - sat.Cp_dep_g)[0] == pytest.approx(Cp(150.0), rel=1e-10)
        seen.add(Cp(150.0))
    assert len(seen) > 4
    Cp.method, Cp.extrapolation = "TRCIG", "constant"
    assert_is_thermos(Cp)


def test_a_users_function_with_a_jump_and_integrals_of_its_own():
    Cp = thermo.HeatCapacityGas()
    Cp.add_method(
        lambda T: 30.0 if T < 412.3 else 45.0,
        f_int=lambda T1, T2: 33.0 * (T2 - T1),
        f_int_over_T=lambda T1, T2: 31.0 * np.log(T2 / T1),
    )
    assert_is_thermos(Cp)


def test_reading_leaves_the_users_object_as_it_was():
    Cp = thermo.HeatCapacityGas(CASRN="74-98-6", method="TRCIG")
    before = set(vars(Cp))
    reading = heat_capacity.read(Cp, 298.15)
    value = reading.table.at(np.array([2000.0]), 0)[0]
    assert set(vars(Cp)) == before
    Cp.method = "POLING_POLY"
    assert reading.source(2000.0) == pytest.approx(value[0], rel=1e-10)
    assert Cp(2000.0) != pytest.approx(value[0], rel=1e-6)


def test_the_table_goes_with_its_object():
    before = len(heat_capacity._READ)
    Cp = thermo.HeatCapacityGas(poly_fit=(10.0, 1000.0, [50.0]))
    assert heat_capacity.read(Cp, 298.15) is heat_capacity.read(Cp, 298.15)
    del Cp
    gc.collect()
    assert len(heat_capacity._READ) <= before


def test_a_mixture_twin_and_its_component_have_one_heat_capacity():
    from thermo_srk_mline import MLineSRKMIX

    eos = MLineSRKMIX.from_chemical("ethane")
    eos.saturation(T=200.0).Cp_g  # noqa: B018
    eos.HeatCapacityGas.add_method(lambda T: 77.0, Tmin=1.0, Tmax=1e4)
    sat = eos.saturation(T=200.0)
    assert sat.Cp_g - sat.Cp_dep_g == pytest.approx(77.0)


def test_one_of_thermo_units_is_unwrapped():
    from thermo import units

    given = units.HeatCapacityGas(CASRN="74-98-6")
    for twin in (MLineSRK, MLineSRKMIX):
        eos = twin.from_chemical("propane", HeatCapacityGas=given)
        assert eos.HeatCapacityGas is given.wrapped
        expected = given.T_dependent_property(400.0 * units.u.K).m_as("J/mol/K")
        assert eos.state(T=400.0, P=1e-3).Cp == pytest.approx(expected, rel=1e-9)
