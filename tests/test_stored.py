"""What each release stored still opens. The files under ``stored/`` are never rewritten."""

import csv
import json
import pickle
from pathlib import Path

import pytest
from thermo import GCEOS

from thermo_srk_mline import MLineFlash, MLineSRK, TriplePointWarning, quintic

STORED = Path(__file__).parent / "stored"
FIRST, SECOND = STORED / "0.1.0", STORED / "0.2.0"


def assert_whole(pure, mixture):
    assert (type(pure).__name__, pure.method, pure.coefficients.C0) == ("MLineSRK", "quintic", 4.71978)
    assert (pure.substance.CAS, pure.substance.sources["Tc"], pure.MW) == ("74-84-0", "Liu", 30.0)
    assert (pure.substance.Tt, pure.backend, pure.reference, pure.tuning) == (None, "numpy", None, None)
    assert pure.HeatCapacityGas(300.0) == pytest.approx(50.0)
    assert pure.to(T=300.0, P=1e5).V_g_sat(183.24) == pytest.approx(0.01568176341, rel=1e-9)
    assert (type(mixture).__name__, mixture.method, mixture.cs) == (
        "MLinePRMIXTranslated",
        "exact",
        [1e-6, 2e-6],
    )
    assert mixture.to(T=300.0, P=1e5).pures()[1].method == "exact"


def test_json():
    assert_whole(*map(GCEOS.from_json, json.loads((FIRST / "objects.json").read_text())))


def test_pickle():
    pure, mixture, sat, coefficients, report = pickle.loads((FIRST / "objects.pickle").read_bytes())
    assert_whole(pure, mixture)
    assert (sat.T, sat.Cp_l - sat.Cp_dep_l) == (183.24, pytest.approx(50.0))
    assert isinstance(coefficients, quintic.Coefficients)
    assert coefficients == pure.coefficients
    assert (report.method, report.points) == ("quintic", 77)


def test_exported_coefficients():
    (row,) = csv.DictReader((FIRST / "fit.csv").read_text().splitlines())
    coefficients = [float(row[name]) for name in quintic.Coefficients._fields]
    eos = MLineSRK.from_chemical(row["CAS"], method="quintic", coefficients=coefficients)
    assert eos.validate().worst["V_g"] < 5e-3


def assert_tuned(pure, mixture):
    for eos in (pure, mixture):
        assert (eos.backend, eos.reference) == ("numba", "IIR")
        assert (eos.substance.Tt, eos.substance.asked) == (216.592, "R744")
        assert (eos.tuning.sources["P"], eos.tuning.ranges["V_l"]) == ("user", (230.0, 290.0))
        liquid = eos.state(T=273.15, VF=0.0, backend="numpy")
        assert (liquid.H_mass, liquid.P) == pytest.approx((200e3, 3438490.5719), rel=1e-9)
        assert eos.HeatCapacityGas(300.0) == pytest.approx(37.0)


def assert_flashes(flasher):
    assert flasher.flash(T=400.0, P=3e7).phase == "V"
    with pytest.warns(TriplePointWarning):
        assert flasher.flash(P=101325.0, VF=0.5).T == pytest.approx(184.81605573, rel=1e-9)


def test_json_with_options_of_the_second_release():
    *twins, flasher = json.loads((SECOND / "objects.json").read_text())
    assert_tuned(*map(GCEOS.from_json, twins))
    assert_flashes(MLineFlash.from_json(flasher))


def test_pickle_with_results_of_the_second_release():
    pure, mixture, flasher, sat, state = pickle.loads((SECOND / "objects.pickle").read_bytes())
    assert_tuned(pure, mixture)
    assert_flashes(flasher)
    assert (sat.P[0], sat.H_mass_l[0]) == pytest.approx((3438490.5719, 200e3), rel=1e-9)
    assert state.phase.tolist() == ["L", "VL", ""]
    assert state.H_mass[:2] == pytest.approx([150e3, 300e3], rel=1e-9)
