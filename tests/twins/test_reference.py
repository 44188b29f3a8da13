"""The option ``reference=``."""

import json
import pickle

import pint
import pytest

import thermo_srk_mline as mline
from thermo_srk_mline import MLinePR, MLineSRK

Q = pint.get_application_registry().Quantity
ROOM = {"T": 298.15, "P": 101325, "H": 0, "S": 0}


@pytest.mark.parametrize(
    ("reference", "specs", "expected"),
    [
        ("IIR", {"T": 273.15}, (200e3, 1e3)),
        ("ASHRAE", {"T": 233.15}, (0, 0)),
        ("NBP", {"P": 101325.0}, (0, 0)),
        ({"S_mass": 10, "VF": 0, "H_mass": Q(5, "kJ/kg"), "P": Q(2, "bar")}, {"P": 2e5}, (5e3, 10)),
    ],
)
@pytest.mark.parametrize("twin", [MLinePR, mline.MLinePRMIXTranslatedConsistent])
def test_reference_states(twin, reference, specs, expected, backend):
    plain, eos = (twin.from_chemical("R134a", reference=each, backend=backend) for each in (None, reference))
    for other in (
        eos,
        eos.to(T=300.0, P=1e5),
        pickle.loads(pickle.dumps(eos)),
        type(eos).from_json(json.loads(json.dumps(eos.as_json()))),
    ):
        sat, state = other.saturation(**specs), other.state(**specs, VF=[0.0] * 30)
        assert (sat.H_mass_l, sat.S_mass_l) == pytest.approx(expected, abs=1e-7)
        assert (state.H_mass[0], state.S_mass[0]) == pytest.approx(expected, abs=1e-7)
        assert sat.U_l == pytest.approx(sat.H_l - sat.P * sat.V_l)
    hot, shift = plain.state(T=350.0, P=1e6), sat.H_l - plain.saturation(**specs).H_l
    assert (eos.state(P=1e6, H=hot.H + shift).T, eos.state(U=hot.U + shift, V=hot.V).T) == pytest.approx(
        (350.0, 350.0)
    )


def test_a_reference_state_that_cannot_be_or_would_do_nothing(ethane):
    for build, message in (
        (
            lambda: MLineSRK.from_chemical("methane", reference="IIR"),
            "273.15 K, and this fluid has none there: Tc = 190",
        ),
        (lambda: MLineSRK.from_chemical("CO2", reference="NBP"), "below its triple point, 216.592 K"),
        (lambda: MLineSRK.from_chemical("water", reference="ASHRAE"), "below its triple point"),
        (lambda: MLineSRK.from_chemical("propane", reference="iir"), "reference must be"),
        (lambda: setattr(ethane, "reference", "NBP"), "no effect"),
        (lambda: MLineSRK.from_chemical("helium", reference="IAPWS"), "none is known for this fluid"),
        (lambda: setattr(ethane, "reference", {"T": 300, "H": 0, "S": 0}), "This one has 'T', 'H', 'S'"),
        (lambda: setattr(ethane, "reference", {**ROOM, "U": 0}), "needs a state"),
        (lambda: setattr(ethane, "reference", {**ROOM, "H": [0, 1]}), "must be one finite number"),
        (lambda: MLineSRK.from_chemical("CO2", reference={**ROOM, "P": -1}), "P = -1.0 Pa, and this fluid"),
        (lambda: mline.MLineFlash.from_chemical("propane", reference="IIR"), "no effect on a flash"),
    ):
        with pytest.raises(ValueError, match=message):
            build()
    assert ethane.reference is None


def test_the_steam_tables(backend):
    water = mline.MLinePRTranslatedConsistent.from_chemical("water", tuned=True, reference="IAPWS")
    liquid = water.state(T=273.16, VF=0.0, backend=backend)
    assert (liquid.U, liquid.S) == pytest.approx((0.0, 0.0), abs=1e-9)
    assert water.state(P=5e5, H_mass=2900e3, backend=backend).T == pytest.approx(482.0, abs=1.0)


def test_a_mapping_is_copied():
    given = dict(ROOM)
    eos = MLinePR.from_chemical("water", reference=given)
    given["H"] = eos.reference["H"] = 1.0
    room = eos.state(T=298.15, P=101325.0)
    assert (room.phase, room.H, room.S) == ("L", pytest.approx(0.0, abs=1e-9), pytest.approx(0.0, abs=1e-11))
    assert eos.reference == ROOM
    assert eos == MLinePR.from_chemical("water", reference=ROOM) != MLinePR.from_chemical("water")
