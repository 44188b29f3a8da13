"""States all over the surface, for every twin, through every pair: each meets its specification."""

import numpy as np
import pytest
from fluids.constants import R

import thermo_srk_mline as mline
from tests.fluids import MIXTURE_TWINS, PURE_TWINS, extras
from thermo_srk_mline.surface.pairs import PAIRS, has_several

pytestmark = pytest.mark.filterwarnings("ignore::thermo_srk_mline.TriplePointWarning")


def sample(eos, count, Tr_low=0.3, Tr_high=1.7):
    """Return two-phase states, and one-phase ones beside the dome, around the critical point and far off."""
    rng, Tc, Pc = np.random.default_rng(7), eos._model.Tc, eos.Pc

    def near_one(closest):
        return 1 + rng.choice([-1, 1], count) * 10 ** rng.uniform(closest, -1, count)

    Tr = np.where(
        rng.random(count) < 0.6, rng.uniform(Tr_low, 1, count), 1 - 10 ** rng.uniform(-9, -1, count)
    )
    VF = np.where(rng.random(count) < 0.5, rng.choice([0, 1e-4, 0.5, 1 - 1e-4, 1], count), rng.random(count))
    wet = eos.state(T=Tr * Tc, VF=VF)
    T = np.concatenate([wet.T, Tc * near_one(-12), Tc * rng.uniform(Tr_low, Tr_high, count)])
    P = np.concatenate([wet.P * near_one(-6), Pc * near_one(-12), Pc * 10 ** rng.uniform(-4, 1.5, count)])
    return wet, eos.state(T=T, P=P)


def each_alone(eos, specs, **options):
    states = [
        eos.state(**dict(zip(specs, point, strict=True)), **options)
        for point in np.transpose([*specs.values()]).tolist()
    ]
    return type(
        "States",
        (),
        {name: np.array([getattr(each, name) for each in states]) for name in {*specs, "T", "V"}},
    )


def assert_met(eos, found, specs):
    energy = R * np.maximum(found.T, eos.Tc)
    floors = {"H": energy, "U": energy, "S": R, "VF": 1.0}
    for name, wanted in specs.items():
        error = np.abs(getattr(found, name) - wanted) / np.maximum(np.abs(wanted), floors.get(name, 0.0))
        missed = ~(error <= 1e-9) & ~np.isnan(found.T)
        assert not missed.any(), ({key: values[missed][0] for key, values in specs.items()}, error[missed][0])


def assert_round_trips(eos, count, solve=mline.MLineMixin.state, **options):
    wet, dry = sample(eos, count)
    for states in (wet, dry):
        for pair in PAIRS - ({("T", "P")} if states is wet else {pair for pair in PAIRS if "VF" in pair}):
            specs = {name: getattr(states, name) for name in pair}
            for solution in ("low", "high") if has_several(pair) else (None,):
                found = (
                    solve(eos, specs, solution=solution, **options)
                    if solve is each_alone
                    else solve(eos, **specs, solution=solution, **options)
                )
                assert_met(eos, found, specs)
                if pair == ("P", "V"):  # A fluid that shrinks as it warms had this volume at a lower T too.
                    expands = states.drho_dH_P < 0
                    np.testing.assert_allclose(found.T[expands], states.T[expands], rtol=1e-9)
                elif (
                    solution is None
                ):  # At low pressure, H and S of a liquid hardly tell it from a wet state.
                    np.testing.assert_allclose(found.T, states.T, rtol=1e-6 if pair == ("S", "H") else 1e-9)
                elif pair[0] == "VF":  # The state that it came from is one of the solutions.
                    assert ((found.T / states.T - 1) * (1 if solution == "high" else -1) > -1e-6).all(), pair


@pytest.mark.parametrize("twin", PURE_TWINS)
def test_every_twin_on_arrays(twin):
    assert_round_trips(twin.from_chemical("hexane", **extras(twin)), 300)


@pytest.mark.parametrize("name", ["helium", "hydrogen", "parahydrogen", "water", "CO2", "R134a", "decane"])
def test_fluids_of_all_kinds(name):
    assert_round_trips(mline.MLineSRK.from_chemical(name), 1000)


@pytest.mark.parametrize("twin", [mline.MLinePR, mline.MLineTWUSRK])
def test_floats(twin):
    assert_round_trips(twin.from_chemical("propane"), 25, each_alone)


@pytest.mark.parametrize("twin", [mline.MLinePR, mline.MLinePRTranslatedConsistent])
def test_compiled(twin):
    pytest.importorskip("numba")
    eos = twin.from_chemical("propane", backend="numba")
    assert_round_trips(eos, 2000)
    assert_round_trips(eos, 10, each_alone)


@pytest.mark.parametrize("twin", MIXTURE_TWINS)
def test_a_mixture_twin_of_one_component(twin):
    pure, mixture = (cls.from_chemical("hexane", **extras(twin.eos_pure)) for cls in (twin.eos_pure, twin))
    specs = {"P": 5e5, "H_mass": [-3e5, 0.0, 3e5]}
    np.testing.assert_array_equal(mixture.state(**specs).V, pure.state(**specs).V)


@pytest.mark.parametrize("backend", ["numpy", "numba"])
def test_an_alpha_function_that_makes_a_hot_fluid_shrink(backend):
    pytest.importorskip(backend)
    eos = mline.MLinePRSV2.from_chemical("methanol", kappa1=-0.16816, kappa2=-1.34, kappa3=0.588)
    rng = np.random.default_rng(0)
    states = eos.state(T=rng.uniform(800.0, 1300.0, 5000), P=10 ** rng.uniform(5, 8, 5000))
    assert (states.drho_dH_P > 0).sum() > 1000
    for name in "HSU":
        found = eos.state(P=states.P, **{name: getattr(states, name)}, backend=backend)
        np.testing.assert_allclose(found.T, states.T, rtol=1e-9)


@pytest.mark.filterwarnings("ignore::thermo_srk_mline.SubstanceWarning")
@pytest.mark.parametrize("backend", ["numpy", "numba"])
def test_a_negative_Cv_gives_a_right_state_or_none(backend):
    pytest.importorskip(backend)
    eos, found_count = mline.MLineTWUPR.from_chemical("helium", backend=backend), 0
    _, dry = sample(eos, 500, Tr_low=0.35, Tr_high=3.0)
    assert (dry.Cv < 0).any()
    for pair in (("P", "S"), ("P", "H"), ("V", "U"), ("V", "S"), ("S", "H")):
        specs = {name: getattr(dry, name) for name in pair}
        found = eos.state(**specs, errors="nan")
        assert_met(eos, found, specs)
        found_count += np.isfinite(found.T).sum()
    assert found_count > 0.8 * 5 * dry.T.size


@pytest.mark.parametrize("backend", ["numpy", "numba"])
@pytest.mark.parametrize("twin", [mline.MLinePR, mline.MLinePRTranslatedConsistent])
def test_wild_specifications_end_in_a_right_state_or_none(twin, backend):
    pytest.importorskip(backend)
    eos, rng = twin.from_chemical("propane", backend=backend), np.random.default_rng(3)
    special = [0.0, -0.0, np.inf, -np.inf, np.nan, 5e-324, 1e308, -1e308, 1.0]
    usual = {"T": 300.0, "P": 1e6, "V": 1e-3, "VF": 0.3, "H": 1e4, "U": 1e4, "S": 50.0}
    for pair in sorted(PAIRS):
        specs = {}
        for name in pair:
            exponent = rng.normal(size=400) * rng.choice([0.5, 3.0, 60.0], 400)
            values = usual[name] * 10 ** exponent.clip(-290, 290) * rng.choice([1, 1, 1, -1], 400)
            specs[name] = np.where(rng.random(400) < 0.1, rng.choice(special, 400), values)
        found = eos.state(**specs, errors="nan")
        there = np.isfinite(found.T)
        assert 0 < there.sum() < there.size
        assert (found.P[there] > 0).all()
        assert (found.V[there] > eos.b).all()
        possible = {name: values[there] for name, values in specs.items()}
        assert_met(eos, eos.state(**possible), possible)
        alone = each_alone(eos, {name: values[:40] for name, values in specs.items()}, errors="nan")
        np.testing.assert_allclose(alone.T, found.T[:40], rtol=1e-6)
