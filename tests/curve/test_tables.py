"""The exact solver against the reference states, and the tables against their generator."""

import decimal
from decimal import Decimal

import numpy as np
import pytest

from tests.oracle import reference
from thermo_srk_mline import MLineSRK
from thermo_srk_mline.curve import generate, maxwell, table
from thermo_srk_mline.curve.family import FAMILIES

BY_NAME = {family.name: family for family in FAMILIES}
ROWS = pytest.mark.parametrize("row", reference("reduced.csv"), ids=lambda row: f"{row['family']}-{row['t']}")


@ROWS
def test_solver_gives_the_reference_states(row):
    state = maxwell.solve(BY_NAME[row["family"]], Decimal(row["t"]))
    for name in ("x_L", "x_M", "x_G", "D"):
        assert abs(getattr(state, name) / Decimal(row[name]) - 1) < 1e-20


@ROWS
def test_tables_give_the_reference_states(row):
    family, t = BY_NAME[row["family"]], float(row["t"])
    x_M, L, W = table.load(family).values(t, table.M, table.L, table.W)
    x_L, x_G, D = (Decimal(row[name]) for name in ("x_L", "x_G", "D"))
    assert x_M == pytest.approx(float(row["x_M"]), rel=5e-16, abs=0)
    assert family.D_c * np.exp(L) == pytest.approx(float(D), rel=5e-16 * (1 - L), abs=0)
    assert np.sqrt(W * t) == pytest.approx(float(D * (x_G - x_L)), rel=5e-16, abs=0)


@pytest.mark.parametrize("family", FAMILIES, ids=BY_NAME)
def test_generator_reproduces_the_table(family):
    np.testing.assert_array_equal(generate.build(family), np.load(table.path(family)))


@pytest.mark.parametrize("family", FAMILIES, ids=BY_NAME)
def test_curve_ends_just_before_doubles_underflow(family):
    assert 1e-307 < maxwell.solve(family, Decimal(family.t_max)).D < 1e-305


def test_exact_method_reads_no_table(monkeypatch):
    monkeypatch.setattr(table, "load", None)
    eos = MLineSRK(Tc=301.0, Pc=4e6, omega=0.1, T=220.0, P=1e5, method="exact")
    assert eos.Tsat(eos.saturation(T=220.0).P) == pytest.approx(220.0, rel=1e-15)


def test_exact_method_ignores_the_callers_decimal_context(ethane):
    expected = ethane.saturation(P=5e5, method="exact").V_g
    with decimal.localcontext(decimal.Context(prec=3, traps=[decimal.Inexact, decimal.FloatOperation])):
        assert ethane.saturation(P=5e5, method="exact").V_g == expected
