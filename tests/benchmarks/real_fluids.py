"""Cubics against CoolProp's reference equations: ``python -m tests.benchmarks.real_fluids``.

It needs the extra ``bench``. Each figure is the mean over the fluids of each fluid's mean deviation.
"""

import warnings
from time import perf_counter

import CoolProp
import numpy as np
from CoolProp.CoolProp import get_fluid_param_string, get_global_param_string

import thermo_srk_mline as mline
from tests.benchmarks.harness import header

PR, SRK = mline.MLinePRTranslatedConsistent, mline.MLineSRKTranslatedConsistent
MODELS = {
    "SRK": (mline.MLineSRK, False),
    "PR": (mline.MLinePR, False),
    "Translated-consistent PR": (PR, False),
    "Translated-consistent SRK, tuned": (SRK, True),
    "Translated-consistent PR, tuned": (PR, True),
}
COLUMNS = ("P", "V_l", "Hvap", "Cp_l", "V at 1.1 to 2 Tc, 0.5 to 5 Pc")


def real_states(name):
    """Return the saturation temperatures, the gas's T and P, and the true values of `COLUMNS`."""
    state = CoolProp.AbstractState("HEOS", name)
    Tc, Pc = state.T_critical(), state.p_critical()
    T, saturated = np.linspace(max(0.5 * Tc, state.Ttriple()), 0.9 * Tc, 21), []
    for each in T:
        state.update(CoolProp.QT_INPUTS, 1.0, each)
        H_g = state.hmolar()
        state.update(CoolProp.QT_INPUTS, 0.0, each)
        saturated.append((state.p(), 1 / state.rhomolar(), H_g - state.hmolar(), state.cpmolar()))
    gas = []
    for Tr in np.linspace(1.1, 2.0, 7):
        for Pr in np.linspace(0.5, 5.0, 7):
            try:
                state.update(CoolProp.PT_INPUTS, Pr * Pc, Tr * Tc)
                gas.append((Tr * Tc, Pr * Pc, 1 / state.rhomolar()))
            except ValueError:  # Beyond the reference equation's range.
                pass
    T_gas, P_gas, V_gas = np.transpose(gas)
    return T, T_gas, P_gas, [*np.transpose(saturated), V_gas]


def deviations(eos, T, T_gas, P_gas, true):
    sat = eos.saturation(T=T)
    ours = sat.P, sat.V_l, sat.Hvap, sat.Cp_l, eos.state(T=T_gas, P=P_gas).V
    return [100 * np.abs(values / each - 1).mean() for values, each in zip(ours, true, strict=True)]


def main():
    warnings.simplefilter("ignore", UserWarning)
    rows, untuned, slowest = {}, [], 0.0
    for name in sorted(get_global_param_string("FluidsList").split(",")):
        if get_fluid_param_string(name, "pure") != "true":
            continue
        try:
            fluids = [cls.from_chemical(name, tuned=tuned) for cls, tuned in MODELS.values()]
        except ValueError as error:
            if "to tune to" not in str(error):
                raise
            untuned.append(name)
            continue
        start = perf_counter()
        PR.from_chemical(name, tuned=True)
        slowest = max(slowest, perf_counter() - start)
        states = real_states(name)
        rows[name] = [deviations(eos, *states) for eos in fluids]

    for title, table in (
        (f"{len(rows)} fluids", np.mean(list(rows.values()), axis=0)),
        *((name, rows[name]) for name in ("Water", "Hydrogen", "Helium")),
    ):
        header(f"{title}: mean deviation in %", "Equation", *COLUMNS)
        for label, values in zip(MODELS, table, strict=True):
            print(f"| {label} | {' | '.join(f'{value:.2f}' for value in values)} |")
    print(f"\nLeft out, because thermo has nothing to tune to: {', '.join(untuned)}.")
    print(f"The slowest from_chemical(tuned=True), with its data loaded, took {1e3 * slowest:.0f} ms.")


if __name__ == "__main__":
    main()
