"""States in which the real substance would be solid."""

import pickle
import warnings

import numpy as np
import pytest

import thermo_srk_mline as mline
from thermo_srk_mline import MLinePR, TriplePointWarning


def test_one_warning_for_liquid_below_the_triple_point(backend):
    CO2, flasher = MLinePR.from_chemical("CO2", backend=backend), mline.MLineFlash.from_chemical("CO2")
    H = CO2.state(T=280.0, VF=0.0).H
    for call in (
        lambda: CO2.state(P=101325.0, H=H),
        lambda: CO2.state(P=np.full(30_000, 101325.0), H=H).to_dataframe(),
        lambda: CO2.saturation(T=[200.0, 210.0, 250.0]).Cp_l,
        lambda: CO2.saturation(P=1e5),
        lambda: flasher.flash(P=101325.0, H=H, solution=0),
        lambda: pickle.loads(pickle.dumps(flasher)).flash(T=200.0, P=1e7),
    ):
        with pytest.warns(TriplePointWarning, match="carbon dioxide, 216.592 K") as caught:
            call()
        assert [each.filename for each in caught if each.category is TriplePointWarning] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error", TriplePointWarning)
        CO2.state(T=[200.0, 250.0], P=[1e3, 1e7]), CO2.saturation(T=[-1.0, CO2.substance.Tt], errors="nan")
        CO2.Psat(200.0), CO2.V_l_sat([200.0]), CO2.validate([200.0]), flasher.flash(T=200.0, P=1e3)
        CO2.saturation(T=1.0, errors="nan")


def test_one_warning_for_vapour_above_its_sublimation_pressure(backend):
    """Dry ice sublimes at 68 kPa at 190 K, and ice at 103 Pa at 253.15 K."""
    CO2, flasher = MLinePR.from_chemical("CO2", backend=backend), mline.MLineFlash.from_chemical("CO2")
    for call in (
        lambda: CO2.state(T=190.0, P=101325.0),
        lambda: CO2.state(T=[300.0, np.nan, 190.0, 190.0], P=[1e5, 1e5, 6.5e4, 7.1e4]).to_dataframe(),
        lambda: CO2.state(T=190.0, VF=1.0),
        lambda: flasher.flash(T=190.0, P=101325.0),
    ):
        with pytest.warns(TriplePointWarning, match=r"Vapour at 190 K .* about 6.\de\+04 Pa") as caught:
            call()
        assert [each.filename for each in caught if each.category is TriplePointWarning] == [__file__]
    water = mline.MLinePRTranslatedConsistent.from_chemical("water", tuned=True)
    with pytest.warns(TriplePointWarning, match="sublimation"):
        water.state(T=253.15, P=110.0)
    with warnings.catch_warnings():
        warnings.simplefilter("error", TriplePointWarning)
        CO2.state(T=190.0, P=6.5e4), flasher.flash(T=190.0, P=6.5e4), water.state(T=253.15, P=97.0)
