"""`Substance.Tt`, and the warning that goes with it."""

import json
import pickle
from dataclasses import asdict
from pathlib import Path

import chemicals
import pytest

from thermo_srk_mline import Substance
from thermo_srk_mline.chemical import find_substance
from thermo_srk_mline.chemical.tables import reference_fluids, tabulated, without_estimates
from thermo_srk_mline.substance import TriplePointWarning, warn


@pytest.mark.parametrize(
    ("name", "Tt"),
    [
        ("CO2", 216.592),
        ("water", 273.16),
        ("parahydrogen", 13.8033),
        ("THF", 164.76),
        ("phenanthrene", 372.38),
        ("ethyl acetate", 189.3),  # Its first source says 182.6 K, and no melting point agrees.
    ],
)
def test_measured(name, Tt):
    assert find_substance(name).Tt == Tt


@pytest.mark.parametrize(
    "name",
    [
        "helium",  # The lambda point
        "RE143a",  # Where its equation ends, 116 K above the melting point
        "R1234ze(Z)",
        "R1130(E)",  # Only a melting point
        "sulfur",  # Hydrogen sulfide's
        "fluorene",  # 24 K below every melting point
    ],
)
def test_what_chemicals_calls_a_triple_point_and_is_not(name):
    substance = find_substance(name, Tc=1000.0, Pc=3e6, omega=0.3)
    assert chemicals.Tt(substance.CAS) > 0
    assert substance.Tt is None


def test_never_at_or_above_Tc():
    assert find_substance("CO2", Tc=216.592).Tt is None


def test_reference_fluids_agree_with_other_data():
    unconfirmed = set()
    for CAS in reference_fluids():
        substance = find_substance(CAS)
        others = [Tt for source, Tt in tabulated(CAS, "Tt").items() if source not in ("HEOS", "MELTING")]
        others += without_estimates(tabulated(CAS, "Tm")).values()
        if substance.Tt and not any(abs(substance.Tt - other) <= 3.0 for other in others):
            assert not others, substance.name
            unconfirmed.add(CAS)
    # R365mfc, R1234yf, R1234ze(E), R1336mzz(Z) and RE347mcc have no melting point in chemicals.
    assert unconfirmed == {"406-58-6", "754-12-1", "29118-24-9", "692-49-9", "375-03-1"}


def test_substances_stored_without_it():
    folder = Path(__file__).parents[1] / "stored" / "0.1.0"
    old = pickle.loads((folder / "objects.pickle").read_bytes())[0].substance
    assert "Tt" not in vars(old)
    assert old.Tt is None
    assert repr(old).endswith("Tt=None)")
    fields = json.loads(json.dumps(vars(old)))
    for same in (Substance(**fields), Substance(**asdict(old)), Substance(**fields, Tt=90.368)):
        assert same == old
        assert hash(same) == hash(old)


def test_warn_takes_a_category():
    with pytest.warns(TriplePointWarning, match="dry ice") as caught:
        warn("dry ice", TriplePointWarning)
    assert caught[0].filename == __file__
