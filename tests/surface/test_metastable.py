"""``state(T=, P=, phase=)``."""

import numpy as np
import pytest

import thermo_srk_mline as mline
from thermo_srk_mline import MLinePR, NoStateError

pytestmark = pytest.mark.filterwarnings("ignore::thermo_srk_mline.TriplePointWarning")


@pytest.mark.parametrize("twin", [MLinePR, mline.MLineSRKTranslatedConsistent])
def test_each_root_is_thermos(twin, backend):
    eos, rng = twin.from_chemical("propane", backend=backend), np.random.default_rng(0)
    T, P = eos.Tc * rng.uniform(0.5, 0.99, 200), 10 ** rng.uniform(4.0, 6.8, 200)
    roots = [eos.to(T=one, P=other) for one, other in zip(T, P, strict=True)]
    for phase, side in (("L", "l"), ("V", "g")):
        found = eos.state(T=T, P=P, phase=phase, errors="nan")
        for ours, its in ((found.V, "V"), (found.fugacity, "fugacity")):
            theirs = [getattr(root, f"{its}_{side}") if side in root.phase else np.nan for root in roots]
            np.testing.assert_allclose(ours, theirs, rtol=1e-10)
        assert set(found.phase) == {phase, ""}
        assert (found.G > eos.state(T=T, P=P).G + 1.0).any()


@pytest.mark.parametrize("twin", [MLinePR, mline.MLineSRKTranslatedConsistent])
def test_each_phase_reaches_its_spinodal_and_no_further(twin, backend):
    eos = twin.from_chemical("propane", backend=backend)
    sat = eos.saturation(T=eos.Tc * (1.0 - np.geomspace(0.9, 1e-6, 40)))
    for phase, side, sign in (("L", "l", -1.0), ("V", "g", 1.0)):
        P, V = getattr(sat, f"P_spinodal_{side}"), getattr(sat, f"V_spinodal_{side}")
        np.testing.assert_allclose(eos.state(T=sat.T, P=P, phase=phase).V, V, rtol=1e-5)
        np.testing.assert_allclose(
            eos.state(T=sat.T, P=sat.P, phase=phase).V, getattr(sat, f"V_{side}"), 1e-8
        )
        for share in (0.5, 1e-3, 1e-8):
            inside = eos.state(T=sat.T, P=P + share * (sat.P - P), phase=phase)
            cubic = 8.31446261815324 * sat.T / (inside.V - eos.b) - [eos.a_alpha_pure(T) for T in sat.T] / (
                inside.V**2 + eos.delta * inside.V + eos.epsilon
            )
            np.testing.assert_allclose(cubic, inside.P, rtol=1e-11)
            assert (sign * (inside.V - V) >= 0.0).all()
        assert np.isnan(eos.state(T=sat.T, P=P + sign * 1e-10 * abs(P), phase=phase, errors="nan").T).all()


def test_what_is_refused_and_why():
    water = MLinePR.from_chemical("water")
    assert water.state(T=300.0, P=-1e6, phase="L").rho < water.state(T=300.0, P=0.0, phase="L").rho
    assert water.state(T=700.0, P=1e8, phase="V").V == water.state(T=700.0, P=1e8).V
    for T, P, phase, message in (
        (
            400.0,
            [1e5, 1e7],
            "V",
            r"No vapour has .* at index 1\. That is past its spinodal, which is at P = 3",
        ),
        (640.0, 1e5, "L", "No liquid has T = 640.0 K and P = 100000.0 Pa. That is past its spinodal"),
        (700.0, 1e8, "L", "From Tc = 647.096 K up"),
        (400.0, -1.0, "V", "No stable state"),
        (-1.0, 1e5, "L", "No stable state"),
    ):
        with pytest.raises(NoStateError, match=message):
            water.state(T=T, P=P, phase=phase)
