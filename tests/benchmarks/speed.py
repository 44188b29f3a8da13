"""Speed as a ratio to each peer, with accuracy beside it: ``python -m tests.benchmarks.speed``.

It needs the extra ``bench``. The two contenders of a row take turns, and the ratio is the median over
the turns. An error is the worst relative one against the exact solver, on the inputs that were timed
(the first 300, for arrays).
"""

import os
import platform
import subprocess
import sys
import tempfile
import tracemalloc
from time import perf_counter

import CoolProp
import numpy as np
import teqp
import thermo

import thermo_srk_mline as mline
from tests.flashers import activity_flasher, cubic_flasher

ETHANE = {"Tc": 305.4, "Pc": 48.8e5, "omega": 0.099}
SCALAR_TARGETS = {
    "Psat": 1.8,
    "V_l_sat": 4,
    "V_g_sat": 4,
    "Tsat": 4,
    "dPsat_dT": 1.5,
    "Hvap": 4,
    "phi_sat": 15,
    "dphi_sat_dT": 12,
    "d2phi_sat_dT2": 12,
}
OTHER_METHODS = [f"d{X}_dep_dT_sat_{phase}" for X in "HS" for phase in "lg"]
CHECKED = 300


def temperatures(count, Tc=ETHANE["Tc"]):
    return Tc * np.random.default_rng(0).uniform(0.35, 0.999, count)


def seconds(work):
    start = perf_counter()
    work()
    return perf_counter() - start


def race(peer, ours, turns):
    """Return the median times of `peer` and `ours`, and their median ratio."""
    peer(), ours()
    times = np.array([(seconds(peer), seconds(ours)) for _ in range(turns)])
    return *np.median(times, axis=0), np.median(times[:, 0] / times[:, 1])


def duration(seconds):
    size, unit = next(each for each in ((1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")) if seconds >= each[0])
    return f"{seconds / size:.3g} {unit}"


def worst(values, exact):
    return f"{np.max(np.abs(np.divide(values, exact) - 1)):.0e}"


def header(title):
    print(f"\n{title}\n\n| Work | Peer | Ours | Ratio | Target | Peer's error | Our error |\n|{'---|' * 7}")


def row(work, peer, ours, count, target=None, errors=("", ""), turns=21):
    *times, ratio = race(peer, ours, turns)
    peer_time, our_time = (duration(each / count) for each in times)
    goal = "" if target is None else f"{target}×" + (" MISSED" if ratio < target else "")
    print(f"| {work} | {peer_time} | {our_time} | {ratio:.3g}× | {goal} | {errors[0]} | {errors[1]} |")


def looped(function, inputs):
    return lambda: [function(each) for each in inputs]


def scalars(name):
    header(f"Scalars against thermo.{name}")
    classes = getattr(thermo, name), getattr(mline, f"MLine{name}")
    pair = [cls(**ETHANE, T=220.0, P=1e5) for cls in classes]
    exact, T = classes[1](**ETHANE, T=220.0, P=1e5, method="exact"), temperatures(CHECKED).tolist()
    for method, target in SCALAR_TARGETS.items():
        inputs = exact.Psat(T).tolist() if method == "Tsat" else T
        true = getattr(exact, method)(inputs)
        errors = [worst(looped(getattr(eos, method), inputs)(), true) for eos in pair]
        row(
            f"`{method}`",
            *(looped(getattr(eos, method), 5 * inputs) for eos in pair),
            5 * len(T),
            target,
            errors,
        )
    builders = [
        looped(lambda T, cls=cls: cls(Tc=305.4, Pc=48.8e5, omega=0.099, T=T, P=1e5).T, 5 * T)
        for cls in classes
    ]
    row("Constructing", *builders, 5 * len(T), 0.9, turns=61)


def arrays(name):
    header(f"{name}, a point of 10⁶ unsorted ones, against teqp in a loop (which gives no P)")
    eos = getattr(mline, f"MLine{name}")(**ETHANE, T=220.0, P=1e5)
    model = getattr(teqp, f"canonical_{name}")(*([value] for value in ETHANE.values()))
    T = temperatures(10**6)
    listed, exact = T.tolist(), eos.saturation(T=T[:CHECKED], method="exact")
    true = exact.P, exact.V_l, exact.V_g

    def peer():
        densities = model.superanc_rhoLV
        for each in listed:
            densities(each)

    peer_error = worst(1 / np.transpose(looped(model.superanc_rhoLV, listed[:CHECKED])()), true[1:])
    for backend, target in (("numpy", 8), ("numba", 40)):
        sat = eos.saturation(T=T[:CHECKED], backend=backend)
        errors = peer_error, worst((sat.P, sat.V_l, sat.V_g), true)
        row(
            f"Given T, {backend}",
            peer,
            lambda b=backend: eos.saturation(T=T, backend=b),
            T.size,
            target,
            errors,
            11,
        )
    P = eos.Psat(T)
    exact = eos.saturation(P=P[:CHECKED], method="exact")
    for backend in ("numpy", "numba"):
        sat = eos.saturation(P=P[:CHECKED], backend=backend)
        errors = "(given T)", worst((sat.T, sat.V_l, sat.V_g), (exact.T, exact.V_l, exact.V_g))
        row(
            f"Given P, {backend}",
            peer,
            lambda b=backend: eos.saturation(P=P, backend=b),
            T.size,
            None,
            errors,
            5,
        )
    few, liquid, gas = listed[:2000], eos.V_l_sat, eos.V_g_sat
    errors = peer_error, worst(np.transpose([(liquid(T), gas(T)) for T in few[:CHECKED]]), true[1:])
    row(
        "Scalar V_l and V_g",
        looped(model.superanc_rhoLV, few),
        lambda: [(liquid(T), gas(T)) for T in few],
        len(few),
        None,
        errors,
    )


def coolprop():
    header("SRK, a point of 10⁵ unsorted ones, against CoolProp's SRK in a loop")
    state = CoolProp.AbstractState("SRK", "Ethane")
    eos = mline.MLineSRK(state.T_critical(), state.p_critical(), state.acentric_factor(), T=220.0, P=1e5)

    def one(T):
        state.update(CoolProp.QT_INPUTS, 0.0, T)
        return state.p(), 1 / state.rhomolar(), 1 / state.saturated_vapor_keyed_output(CoolProp.iDmolar)

    T = temperatures(10**5, eos.Tc)
    exact, sat = (eos.saturation(T=T[:CHECKED], method=method) for method in ("exact", "universal"))
    true = exact.P, exact.V_l, exact.V_g
    errors = worst(np.transpose(looped(one, T[:CHECKED])()), true), worst((sat.P, sat.V_l, sat.V_g), true)
    row("Given T, numpy", looped(one, T.tolist()), lambda: eos.saturation(T=T), T.size, None, errors, 5)


def flashes():
    header("Water: MLineFlash against FlashPureVLS with SRKMIX (the error is in V)")
    theirs = cubic_flasher(thermo.FlashPureVLS, thermo.SRKMIX, "water")
    ours = cubic_flasher(mline.MLineFlash, mline.MLineSRKMIX, "water")
    exact = cubic_flasher(mline.MLineFlash, mline.MLineSRKMIX, "water", method="exact")
    rng = np.random.default_rng(0)
    wet = [exact.flash(T=rng.uniform(280, 640), VF=rng.uniform(0.01, 0.99)) for _ in range(200)]
    dry = [theirs.flash(T=rng.uniform(280, 900), P=10 ** rng.uniform(4, 7)) for _ in range(200)]

    def work(flasher, states, pair):
        specs = [{name: state.value(name) for name in pair.split(", ")} for state in states]
        return looped(lambda spec: flasher.flash(**spec), specs)

    for label, states, peer_pair, pair, target in (
        ("(T, VF)", wet, "T, VF", "T, VF", 1.2),
        ("(P, VF)", wet, "P, VF", "P, VF", 1.5),
        ("Two-phase (P, H)", wet, "P, H", "P, H", 1.4),
        ("(T, P)", dry, "T, P", "T, P", 0.9),
        ("Two-phase (U, V), against (P, H)", wet, "P, H", "U, V", 0.5),
    ):
        both = work(theirs, states, peer_pair), work(ours, states, pair)
        errors = [worst([state.V() for state in each()], [state.V() for state in states]) for each in both]
        row(label, *both, len(states), target, errors)

    header("Water: FlashPureVLS with only the class name changed")
    renamed = cubic_flasher(thermo.FlashPureVLS, mline.MLineSRKMIX, "water")
    for pair, states in (("T, VF", wet), ("P, VF", wet), ("P, H", wet), ("T, P", dry), ("T, V", dry)):
        row(f"({pair})", work(theirs, states, pair), work(renamed, states, pair), len(states))


def activity_flashes():
    header("Water and ethanol: UNIFAC on the Poynting&PhiSat basis, with MLineSRK against SRK")
    both = [
        activity_flasher(cls, "Poynting&PhiSat", "water", "ethanol", unifac=True)
        for cls in (thermo.SRKMIX, mline.MLineSRKMIX)
    ]
    for label, spec in (
        ("(T, P)", {"T": 355.0, "P": 1e5}),
        ("(P, VF)", {"P": 1e5, "VF": 0.5}),
        ("(T, VF)", {"T": 355.0, "VF": 0.5}),
    ):
        runs = [
            looped(lambda z, f=flasher, s=spec: f.flash(zs=[z, 1 - z], **s), [0.55, 0.6, 0.65])
            for flasher in both
        ]
        apart = worst(*([state.gas.zs[0] for state in each()] for each in runs))
        row(label, *runs, 3, 2, ("", f"{apart} apart in y"))


def other_twins():
    print("\nEach twin's slowest saturation method, as a ratio to its parent's (target 0.91×)\n")
    print("| Twin | Method | Ratio |\n|---|---|---|")
    T = temperatures(100).tolist()
    for parent in thermo.eos.eos_2P_list:
        own = {
            key: value for key, value in {"kappa1": 0.05, "S2": -0.02}.items() if key in parent.kwargs_keys
        }
        pair = [
            cls(**ETHANE, **own, T=220.0, P=1e5)
            for cls in (parent, getattr(mline, f"MLine{parent.__name__}"))
        ]
        ratios = {}
        for method in [*SCALAR_TARGETS, *OTHER_METHODS]:
            inputs = pair[1].Psat(T).tolist() if method == "Tsat" else T
            ratios[method] = race(*(looped(getattr(eos, method), inputs) for eos in pair), 11)[2]
        slowest = min(ratios, key=ratios.get)
        print(f"| `{type(pair[1]).__name__}` | `{slowest}` | {ratios[slowest]:.3g}× |")


def footprint():
    print("\nScaling (peak memory is a multiple of the input and its three results)\n")
    print("| Back end | 10⁶ points | 10⁷ points | Peak memory |\n|---|---|---|---|")
    eos, T = mline.MLineSRK(**ETHANE, T=220.0, P=1e5), temperatures(10**7)
    for backend in ("numpy", "numba"):
        large, small, _ = race(
            *(lambda x=x, b=backend: eos.saturation(T=x, backend=b) for x in (T, T[: 10**6])), 5
        )
        tracemalloc.start()
        eos.saturation(T=T, backend=backend)
        peak = (T.nbytes + tracemalloc.get_traced_memory()[1]) / (4 * T.nbytes)
        tracemalloc.stop()
        print(f"| {backend} | {small * 1e3:.3g} ms | {large * 1e3:.3g} ms | {peak:.2f} |")
    script = (
        "import thermo, time; start = time.perf_counter(); "
        "import thermo_srk_mline; print(time.perf_counter() - start)"
    )
    with tempfile.TemporaryDirectory() as cache:  # The first run compiles the byte code, as pip does.
        environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
        times = [
            float(subprocess.check_output([sys.executable, "-c", script], env=environment)) for _ in range(8)
        ]
    added = 1e3 * np.median(times[1:])
    print(f"\nImporting the package adds {added:.0f} ms to importing thermo (target: under 50 ms).")


if __name__ == "__main__":
    versions = ", ".join(f"{module.__name__} {module.__version__}" for module in (np, thermo, teqp, CoolProp))
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, {versions}")
    for name in ("SRK", "PR"):
        scalars(name)
        arrays(name)
    coolprop()
    flashes()
    activity_flashes()
    other_twins()
    footprint()
