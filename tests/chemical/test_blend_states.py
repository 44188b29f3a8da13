"""Blends by name through `state`, against CoolProp's mixture models."""

import numpy as np
import pytest

from thermo_srk_mline import MLinePRMIX, MLinePRMIXTranslatedConsistent

# Bubble and dew pressures in kPa from CoolProp 8.1.0, at the `temperatures`.
PRESSURES = {
    "air": ([114.29, 243.52, 458.5, 786.36, 1255.4], [82.048, 189.78, 379.5, 681.13, 1126.6]),
    "R404A": ([135.29, 307.1, 610.19, 1097.2, 1829.4], [130.97, 300.19, 600.33, 1084.4, 1814.6]),
    "R407C": ([120.26, 279.93, 567.87, 1037.6, 1749], [85.668, 214.69, 460.71, 880.34, 1541.3]),
    "R410A": ([175.5, 400.66, 800.7, 1447.6, 2425.6], [174.85, 399.3, 798.05, 1443, 2418.7]),
    "R448A": ([135.52, 311, 623.34, 1127.2, 1883.1], [99.685, 243.07, 510.63, 959.83, 1659.9]),
    "R449A": ([133.56, 306.67, 614.89, 1112.2, 1858.3], [100.47, 244.01, 510.91, 957.69, 1652.2]),
    "R450A": ([45.881, 118.84, 261.95, 511.06, 907.87], [44.546, 115.85, 256.22, 501.38, 893.24]),
    "R452B": ([170.23, 387.74, 773.59, 1396.3, 2334.2], [162.56, 371.75, 744.29, 1348.5, 2265.7]),
    "R454B": ([169, 384.78, 767.41, 1384.6, 2313.6], [159.63, 365.5, 732.42, 1328, 2232.6]),
    "R454C": ([129.66, 292.6, 578.07, 1031.8, 1702.1], [88.641, 212.76, 442.21, 825.09, 1419.4]),
    "R455A": ([173.53, 371.94, 706.44, 1222.6, 1966.9], [94.797, 227.37, 472.48, 882.1, 1520.1]),
    "R513A": ([61.505, 152.07, 323.43, 613.68, 1066.7], [61.037, 151.63, 323.18, 613.63, 1066.7]),
}


def temperatures(name):
    return np.linspace(80.0, 110.0, 5) if name == "air" else np.linspace(233.15, 313.15, 5)


@pytest.mark.parametrize("name", PRESSURES)
def test_tuned_pr_is_near_coolprop(name):
    blend = MLinePRMIXTranslatedConsistent.from_chemical(name, tuned=True)
    P = blend.state(T=temperatures(name), VF=[[0.0], [1.0]]).P
    bubble, dew = np.abs(1e-3 * P / PRESSURES[name] - 1.0).mean(axis=1)
    assert bubble < 0.012
    assert dew < 0.012


def test_the_pressures_are_coolprops():
    PropsSI = pytest.importorskip("CoolProp.CoolProp").PropsSI
    for name, lines in PRESSURES.items():
        fluid = "Air.mix" if name == "air" else f"{name}.mix"
        for VF, line in enumerate(lines):
            assert 1e-3 * PropsSI("P", "T", temperatures(name), "Q", VF, fluid) == pytest.approx(
                line, rel=2e-4
            )


@pytest.mark.parametrize(
    ("reference", "where", "H", "S"),
    [
        ("IIR", {"T": 273.15}, 200e3, 1e3),
        ("ASHRAE", {"T": 233.15}, 0.0, 0.0),
        ("NBP", {"P": 101325.0}, 0.0, 0.0),
    ],
)
def test_reference_states_are_at_the_bubble_point(reference, where, H, S):
    bubble = MLinePRMIX.from_chemical("R407C", reference=reference).state(**where, VF=0.0)
    assert (bubble.H_mass, bubble.S_mass) == pytest.approx((H, S), abs=1e-5)


@pytest.mark.parametrize("name", ["R445A", "R472B", "R480A"])
def test_blends_with_carbon_dioxide_boil_where_a_trial_liquid_meets_its_spinodal(name):
    bubble, dew = MLinePRMIX.from_chemical(name).state(T=np.arange(279.15, 292.0), VF=[[0.0], [1.0]]).P
    assert (bubble > dew).all()
    assert (np.diff([bubble, dew]) > 0.0).all()
