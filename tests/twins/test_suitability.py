"""The warning for coefficients that give an alpha function no fluid has."""

import pytest

import thermo_srk_mline as mline
from thermo_srk_mline import SubstanceWarning
from thermo_srk_mline.eos import MLinePSRKComponent

WATER = {"Tc": 647.096, "Pc": 22064000.0, "omega": 0.3443, "T": 300.0, "P": 1e5}
COPEMAN = r"\[c3, c2, c1, 1\]"


@pytest.mark.parametrize(
    ("twin", "wrong", "right", "order"),
    [
        (mline.MLinePRTranslatedMathiasCopeman, [0.92, -0.35, 0.1], [0.1, -0.35, 0.92, 1.0], COPEMAN),
        (mline.MLinePRTranslatedMathiasCopeman, [0.1, -0.35, 1.2], [0.1, -0.35, 0.92, 1.0], COPEMAN),
        (mline.MLinePRTranslatedMathiasCopeman, [0.92, -0.35, 0.1, 1.0], [0.1, -0.35, 0.92, 1.0], COPEMAN),
        (mline.MLinePRTranslatedCoqueletChapoyRichon, [0.92, -0.35, 0.1], [0.1, -0.35, 0.92], COPEMAN),
        (MLinePSRKComponent, [1.0, 1.08, -0.58, 0.55], [0.55, -0.58, 1.08, 1.0], COPEMAN),
        (mline.MLinePRTranslatedTwu, (0.87, 0.39, 1.96), (0.39, 0.87, 1.96), r"\(L, M, N\)"),
        (mline.MLineSRKTranslatedConsistent, (0.87, 0.42, 2.18), (0.42, 0.87, 2.18), r"\(L, M, N\)"),
        (mline.MLineMSRKTranslated, (0.16, 0.95), (0.95, 0.16), r"\(M, N\)"),
        (mline.MLinePRTranslatedPoly, [2.0, -1 / 647.096], [-1 / 647.096, 2.0], "highest power of T first"),
    ],
)
def test_the_warning_gives_thermos_order(twin, wrong, right, order):
    with pytest.warns(SubstanceWarning, match=order) as caught:
        twin(**WATER, alpha_coeffs=wrong)
    assert (len(caught), caught[0].filename) == (1, __file__)
    assert twin.from_chemical("water", alpha_coeffs=right).state(T=300.0, P=1e5).phase == "L"


def test_by_name_and_on_a_later_change():
    twin, wrong = mline.MLinePRTranslatedMathiasCopeman, [0.92, -0.35, 0.1]
    with pytest.warns(SubstanceWarning, match="0.01 just below Tc"):
        twin.from_chemical("water", alpha_coeffs=wrong)
    eos = twin.from_chemical("water", alpha_coeffs=[0.1, -0.35, 0.92, 1.0])
    with pytest.warns(SubstanceWarning, match=COPEMAN):
        eos.alpha_coeffs = wrong


@pytest.mark.parametrize("omega", [-0.39, 0.0, 1.5, 3.0])
@pytest.mark.parametrize(
    "twin", [mline.MLinePRTranslatedConsistent, mline.MLinePRTranslatedCoqueletChapoyRichon]
)
def test_thermos_own_coefficients_are_not_blamed_on_their_order(twin, omega, recwarn):
    twin(**{**WATER, "omega": omega}).to(T=400.0, P=1e5)
    assert not recwarn
