"""Transport properties against CoolProp: ``python -m tests.benchmarks.transport [pure] [mixtures] [speed]``.

It needs the extra ``bench``. A fluid's figure is its mean deviation in a region.
"""

import sys
import warnings
from functools import cache
from time import perf_counter

import CoolProp
import numpy as np
from CoolProp.CoolProp import get_fluid_param_string, get_global_param_string

import thermo_srk_mline as mline
from tests.benchmarks.harness import header, row

TUNED = "Tuned PR"
MODELS = {
    TUNED: (mline.MLinePRTranslatedConsistent, True),
    "PR": (mline.MLinePR, False),
    "SRK": (mline.MLineSRK, False),
}
REGIONS = "Compressed liquid", "Gas", "Supercritical", "Liquid at 10 to 20 Pc"
TARGETS = {"mu": (3.5, 2, 9, np.inf), "k": (3, 2, 9, np.inf)}
NATURAL_GAS = {"Methane": 0.9, "Ethane": 0.05, "Propane": 0.015, "Nitrogen": 0.02, "CO2": 0.015}
PIPELINE = {"1 to 20 bar": (1, 20), "40 to 100 bar": (40, 100), "120 to 300 bar": (120, 300)}
_GETTERS = {"mu": "viscosity", "k": "conductivity"}


def or_nan(function, *arguments):
    try:
        return function(*arguments)
    except ValueError:  # CoolProp has no such model or state.
        return np.nan


def true_values(state, points):
    """Return T, P, and mu and k by name, with NaN where CoolProp has none."""
    rows = []
    for T, P in points:
        if or_nan(state.update, CoolProp.PT_INPUTS, P, T) is None:
            rows.append((T, P, *(or_nan(getattr(state, getter)) for getter in _GETTERS.values())))
    T, P, mu, k = np.reshape(rows, (-1, 4)).T
    return T, P, {"mu": mu, "k": k}


def regions(state):
    """Return the points of each of `REGIONS`."""
    Tc, Pc = state.T_critical(), state.p_critical()

    def boiling(T, VF):
        state.update(CoolProp.QT_INPUTS, VF, T)
        return state.p()

    coldest = max(0.5 * Tc, 1.02 * state.Tmin())
    liquid, gas = np.linspace(coldest, 0.9 * Tc, 9), np.linspace(max(coldest, 0.7 * Tc), 1.5 * Tc, 9)
    highest = [min(0.75 * boiling(T, 1), 0.3 * Pc) if T < 0.95 * Tc else 0.3 * Pc for T in gas]
    return (
        [(T, boiling(T, 0) + Pr * Pc) for T in liquid for Pr in (0.2, 0.5, 1, 2, 3)],
        [(T, share * P) for T, P in zip(gas, highest, strict=True) for share in (0.05, 0.3, 0.65, 1)],
        [(Tr * Tc, Pr * Pc) for Tr in np.linspace(1.03, 1.4, 7) for Pr in np.linspace(1.3, 5, 7)],
        [(T, Pr * Pc) for T in liquid for Pr in (10, 20)],
    )


@cache
def real_fluid(name):
    state = CoolProp.AbstractState("HEOS", name)
    return [true_values(state, points) for points in regions(state)]


def mean_deviation(values, true):
    known = ~np.isnan(true)
    return 100 * np.abs(values[known] / true[known] - 1).mean() if known.any() else np.nan


def deviations(eos, tables, key):
    """Return the mean deviation of "mu" or "k" in each table of `true_values`."""
    return [
        mean_deviation(getattr(eos.state(T=T, P=P), key), true[key]) if (true[key] > 0).any() else np.nan
        for T, P, true in tables
    ]


def tension(eos, name):
    state = CoolProp.AbstractState("HEOS", name)
    T, true = np.linspace(max(0.5 * eos.Tc, 1.02 * state.Tmin()), 0.9 * eos.Tc, 15), []
    for each in T:
        state.update(CoolProp.QT_INPUTS, 0.0, each)
        true.append(or_nan(state.surface_tension))
    return mean_deviation(eos.saturation(T=T).sigma, np.array(true))


def cells(values, targets=None):
    marks = [" (MISSED)" if missed else "" for missed in np.greater(values, targets or np.inf)]
    return " | ".join(f"{value:.1f}{mark}" for value, mark in zip(values, marks, strict=True))


def worst(by_fluid, count=6):
    known = {name: value for name, value in by_fluid.items() if value == value}
    return ", ".join(f"{name} {known[name]:.0f}" for name in sorted(known, key=known.get)[: -count - 1 : -1])


def pure_fluids():
    found, sigmas, left_out, slowest = {}, {}, set(), 0.0
    for name in sorted(get_global_param_string("FluidsList").split(",")):
        if get_fluid_param_string(name, "pure") != "true":
            continue
        try:
            fluids = {label: cls.from_chemical(name, tuned=tuned) for label, (cls, tuned) in MODELS.items()}
        except ValueError:
            left_out.add(name)
            continue
        fluids["PR"].transport_sources()  # This loads thermo's data.
        start = perf_counter()
        known = fluids[TUNED].transport_sources()
        slowest = max(slowest, perf_counter() - start)
        if "sigma" in known:
            sigmas[name] = tension(fluids[TUNED], name)
        for key in _GETTERS:
            if f"{key}_l" not in known:
                left_out.add(name)
            elif (real_fluid(name)[0][2][key] > 0).any():
                for label, eos in fluids.items():
                    found.setdefault((key, label), {})[name] = deviations(eos, real_fluid(name), key)

    header("Median over the fluids, in %", "Property", "Equation", "Fluids", *REGIONS)
    for (key, label), rows in found.items():
        medians = cells(np.nanmedian(list(rows.values()), axis=0), TARGETS[key] if label == TUNED else None)
        print(f"| {key} | {label} | {len(rows)} | {medians} |")
    header("The worst fluids with tuned PR, in %", "Property", "Region", "Fluids")
    for key in _GETTERS:
        for i, region in enumerate(REGIONS):
            by_fluid = {name: each[i] for name, each in found[key, TUNED].items()}
            print(f"| {key} | {region} | {worst(by_fluid)} |")
    header("Some fluids with tuned PR, in %", "Property", "Fluid", *REGIONS)
    for key in _GETTERS:
        for name in ("Water", "CarbonDioxide", "Nitrogen", "n-Propane", "R134a", "Hydrogen", "Helium"):
            print(f"| {key} | {name} | {cells(found[key, TUNED][name])} |")
    values = [value for value in sigmas.values() if value == value]
    print(f"\nsigma of {len(values)} fluids: median {cells([np.median(values)], [2])} %; {worst(sigmas)}.")
    print(f"Left out for want of data: {', '.join(sorted(left_out))}.")
    print(f"The slowest fit of all three properties, with its data loaded, took {1e3 * slowest:.0f} ms.")


def mixtures():
    """CoolProp has correlations of their own for these blends. For others it averages the components'."""
    header("Mixtures with tuned PR, in %", "Property", "Mixture", *REGIONS[:3])
    for name in ("Air", "R410A", "R404A"):
        eos = mline.MLinePRMIXTranslatedConsistent.from_chemical(name, tuned=True)
        for key in _GETTERS:
            print(f"| {key} | {name} | {cells(deviations(eos, real_fluid(name)[:3], key))} |")
    header("A natural gas from 250 to 400 K with tuned PR, in %", "Property", *PIPELINE)
    state = CoolProp.AbstractState("HEOS", "&".join(NATURAL_GAS))
    state.set_mole_fractions(list(NATURAL_GAS.values()))
    state.specify_phase(CoolProp.iphase_supercritical)
    tables = [
        true_values(state, [(T, 1e5 * P) for T in np.linspace(250, 400, 7) for P in np.linspace(*ends, 5)])
        for ends in PIPELINE.values()
    ]
    eos = mline.MLinePRMIXTranslatedConsistent.from_chemical(NATURAL_GAS, tuned=True)
    for key in _GETTERS:
        print(f"| {key} | {cells(deviations(eos, tables, key))} |")


def speed():
    header("mu and k from (T, P), against CoolProp's HEOS in a loop", "Work", "Peer", "Ours", "Ratio", "")
    rng = np.random.default_rng(0)
    for name in ("Nitrogen", "Propane", "R134a", "Water"):
        state = CoolProp.AbstractState("HEOS", name)
        eos = mline.MLinePRTranslatedConsistent.from_chemical(name, tuned=True)
        T, P = eos.Tc * rng.uniform(0.6, 1.2, 200_000), eos.Pc * rng.uniform(0.05, 2.0, 200_000)
        few = list(zip(T[:2000].tolist(), P[:2000].tolist(), strict=True))

        def peer(state=state, few=few):
            for T, P in few:
                state.update(CoolProp.PT_INPUTS, P, T)
                state.viscosity(), state.conductivity()

        for backend, target in (("numpy", 15), ("numba", 80)):

            def ours(eos=eos, T=T, P=P, backend=backend):
                states = eos.state(T=T, P=P, backend=backend)
                return states.mu, states.k

            row(f"{name}, {backend}", peer, ours, T.size, target, turns=9, peer_count=len(few))


def main():
    warnings.simplefilter("ignore", UserWarning)
    parts = sys.argv[1:] or ["pure", "mixtures", "speed"]
    if "pure" in parts:
        pure_fluids()
    if "mixtures" in parts:
        mixtures()
    if "speed" in parts:
        speed()


if __name__ == "__main__":
    main()
