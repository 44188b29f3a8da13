"""What each release stored still opens. The files under ``stored/`` are never rewritten."""

import csv
import json
import pickle
from pathlib import Path

import pytest
from thermo import GCEOS

from thermo_srk_mline import MLineSRK, quintic

EACH_RELEASE = pytest.mark.parametrize(
    "folder", sorted((Path(__file__).parent / "stored").iterdir()), ids=lambda p: p.name
)


def assert_whole(pure, mixture):
    assert (type(pure).__name__, pure.method, pure.coefficients.C0) == ("MLineSRK", "quintic", 4.71978)
    assert (pure.substance.CAS, pure.substance.sources["Tc"], pure.MW) == ("74-84-0", "Liu", 30.0)
    assert pure.HeatCapacityGas(300.0) == pytest.approx(50.0)
    assert pure.to(T=300.0, P=1e5).V_g_sat(183.24) == pytest.approx(0.01568176341, rel=1e-9)
    assert (type(mixture).__name__, mixture.method, mixture.cs) == (
        "MLinePRMIXTranslated",
        "exact",
        [1e-6, 2e-6],
    )
    assert mixture.to(T=300.0, P=1e5).pures()[1].method == "exact"


@EACH_RELEASE
def test_json(folder):
    assert_whole(*map(GCEOS.from_json, json.loads((folder / "objects.json").read_text())))


@EACH_RELEASE
def test_pickle(folder):
    pure, mixture, sat, coefficients, report = pickle.loads((folder / "objects.pickle").read_bytes())
    assert_whole(pure, mixture)
    assert (sat.T, sat.Cp_l - sat.Cp_dep_l) == (183.24, pytest.approx(50.0))
    assert isinstance(coefficients, quintic.Coefficients)
    assert coefficients == pure.coefficients
    assert (report.method, report.points) == ("quintic", 77)


@EACH_RELEASE
def test_exported_coefficients(folder):
    (row,) = csv.DictReader((folder / "fit.csv").read_text().splitlines())
    coefficients = [float(row[name]) for name in quintic.Coefficients._fields]
    eos = MLineSRK.from_chemical(row["CAS"], method="quintic", coefficients=coefficients)
    assert eos.validate().worst["V_g"] < 5e-3
