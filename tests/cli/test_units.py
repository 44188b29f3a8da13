"""Values as people type them, and output in their units."""

import csv
import json

import numpy as np
import pytest

from thermo_srk_mline import MLineSRK


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["-T", "-40C"], [233.15]),
        (["-T-40F"], [233.15]),
        (["--T", "300"], [300]),
        (["--P", "1e5"], [1e5]),
        (["-T", "77 °F", "250", "-40 degC", "250k", "450R"], [298.15, 250, 233.15, 250, 250]),
        (["-T", "25℃", "–10°C", "−4℉", "20 degrees Celsius"], [298.15, 263.15, 253.15, 293.15]),
        (["-T", "20", "degrees", "Celsius"], [293.15]),
        (["-T", "-40C:0C:3", "-T", "2e2:210:2"], [233.15, 253.15, 273.15, 200, 210]),
        (["-T", "-10", "0:10:2", "°C", "300", "K"], [263.15, 273.15, 283.15, 300]),
        (["-T", "-40C:-25C:5C"], [233.15, 238.15, 243.15, 248.15]),
        (["-T", "32F:55F:9F"], [273.15, 278.15, 283.15]),
        (["-T", "20C:0C:10K"], [293.15, 283.15, 273.15]),
        (["-P", "1bar:2bar:50kPa"], [1e5, 1.5e5, 2e5]),
        (["-P", "1 atm", "5bar", "2BARA", "100kpa", "1MPa", "500mbar"], [101325, 5e5, 2e5, 1e5, 1e6, 5e4]),
        (["-P", "1", "atm", "14.5psia", "760mmHg", "1e5pa"], [101325, 99973.98, 101325.01, 1e5]),
        (["-P", "1lbf/in2", "1 lb/in^2"], [6894.757, 6894.757]),
        (["-P", "1kg/cm2", "2kgf/cm²", "100kPa(a)", "1 bar abs"], [98066.5, 196133, 1e5, 1e5]),
    ],
)
def test_values_as_people_type_them(run, words, expected):
    for order in ((["propane"], words), (words, ["propane"])):
        table = json.loads(run("table", *order, "--format JSON")[1])
        assert [row[words[0].lstrip("-")[0]] for row in table["rows"]] == pytest.approx(expected)
        assert table["constants"]["Tc"] == 369.89


def test_a_constant_with_its_unit_apart(run):
    table = json.loads(run("table ethane --Pc 48.8 bar --Tc 32.25 C -T 220 --format json")[1])
    assert (table["constants"]["Pc"], table["constants"]["Tc"]) == pytest.approx((48.8e5, 305.4))


def test_bare_numbers_keep_their_meaning_with_a_warning(run):
    _, out, err = run("table propane -T 100 200 30C --format json")
    assert [row["T"] for row in json.loads(out)["rows"]] == [100, 200, 303.15]
    assert "Those without are taken in K" in err
    assert "taken in K" in run("table propane -T 200 --units metric")[2]
    assert run("table propane -T 10 20 30 C")[2] == ""


@pytest.mark.parametrize(
    ("units", "labels", "T", "sizes"),
    [
        ("metric", "°C bar kg/m^3 kJ/kg kJ/kg/K", 25.0, [1e5, 1.0, 1e3, 1e3]),
        ("us", "°F psia lb/ft^3 Btu/lb Btu/lb/°F", 77.0, [6894.757293, 16.01846337, 2326.0, 4186.8]),
    ],
)
def test_output_units(run, units, labels, T, sizes):
    command = f"table propane -T 25C --columns T,P,rho_l,Hvap,Cp_g --units {units} --format"
    header, row = csv.reader(run(command, "csv")[1].splitlines())
    sat = MLineSRK.from_chemical("propane").saturation(T=298.15)
    assert [name.split()[1].strip("[]") for name in header] == labels.split()
    expected = [T, *np.divide([sat.P, sat.rho_mass_l, sat.Hvap_mass, sat.Cp_mass_g], sizes)]
    assert np.array(row, float) == pytest.approx(expected, rel=1e-9)
    assert json.loads(run(command, "json")[1])["rows"][0]["P"] == sat.P


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-P 500MBAR", "Mbar or mbar"),
        ("-P 2kPa(g)", "gauge"),
        ("-T 100degrees", "not a unit of temperature"),
        ("-T 0:40:5C", "both ends"),
        ("-T 0C:40C:0C", "does not lead"),
        ("-T 0C:40C:1e-9C", "limit of 100000"),
    ],
)
def test_what_could_be_misread_is_refused(run, words, message):
    status, out, err = run("table propane", words)
    assert (status, out) == (2, "")
    assert message in err
