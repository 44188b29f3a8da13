"""Speed as a ratio to each peer: ``python -m tests.benchmarks.speed [SECTION ...]``.

It needs the extra ``bench``. The two contenders of a row take turns, and the ratio is the median over
the turns. A row that falls short of the project's target says so. Arrays are unsorted, and every result
that a row names is read.
"""

import os
import platform
import subprocess
import sys
import tempfile
import tracemalloc
from functools import partial

import CoolProp
import numba
import numpy as np
import teqp
import thermo

import thermo_srk_mline as mline
from tests.benchmarks.harness import duration, header, looped, race, row, worst
from tests.flashers import activity_flasher, cubic_flasher

ETHANE = {"Tc": 305.4, "Pc": 48.8e5, "omega": 0.099}
#: Each method's targets against thermo, with NumPy and with numba.
SCALARS = {
    "Psat": (2.1, 4),
    "V_l_sat": (4.9, None),
    "Tsat": (6, 30),
    "dPsat_dT": (1.5, None),
    "Hvap": (4, None),
    "phi_sat": (15, None),
    "d2phi_sat_dT2": (12, None),
}
BACKENDS = ("numpy", "numba")
#: The two alpha functions of the array rows, and the share of each target that they must reach.
TWINS = (("PR", mline.MLinePR, 1.0), ("Twu", mline.MLinePRTranslatedConsistent, 0.5))
CHECKED = 300


def temperatures(count, Tc=ETHANE["Tc"]):
    return Tc * np.random.default_rng(0).uniform(0.35, 0.999, count)


def reading(result, names):
    return [getattr(result, name) for name in names.split()]


def scalars():
    header("Scalars against thermo.SRK (the error is against the exact solver)")
    theirs = thermo.SRK(**ETHANE, T=220.0, P=1e5)
    exact, T = mline.MLineSRK(**ETHANE, T=220.0, P=1e5, method="exact"), temperatures(CHECKED).tolist()
    ours = {backend: mline.MLineSRK(**ETHANE, T=220.0, P=1e5, backend=backend) for backend in BACKENDS}
    for method, targets in SCALARS.items():
        inputs = exact.Psat(T).tolist() if method == "Tsat" else T
        for (backend, eos), target in zip(ours.items(), targets, strict=True):
            error = worst(looped(getattr(eos, method), inputs)(), getattr(exact, method)(inputs))
            both = (looped(getattr(each, method), 5 * inputs) for each in (theirs, eos))
            row(f"`{method}`, {backend}", *both, 5 * len(T), target, error)
    hot = [2 * ETHANE["Tc"] - each for each in T]
    row("`Psat` above Tc, numpy", looped(theirs.Psat, hot), looped(ours["numpy"].Psat, hot), len(hot))

    def build(cls, T):
        return cls(Tc=305.4, Pc=48.8e5, omega=0.099, T=T, P=1e5).T

    def fit(cls, omega):
        return cls(Tc=305.4, Pc=48.8e5, omega=omega, T=220.0, P=1e5).Psat(220.0)

    omegas = np.random.default_rng(0).uniform(0.0, 0.5, 1500).tolist()
    for label, work, inputs, target in (
        ("Constructing", build, 5 * T, 0.9),
        ("A new fluid and one `Psat`", fit, omegas, 0.7),
    ):
        row(
            label,
            *(looped(partial(work, cls), inputs) for cls in (thermo.SRK, mline.MLineSRK)),
            len(inputs),
            target,
            turns=41,
        )

    header("Scalars against other peers")
    densities = teqp.canonical_SRK(*([value] for value in ETHANE.values())).superanc_rhoLV
    for (backend, eos), target in zip(ours.items(), (0.2, 1.1), strict=True):
        row(
            f"`V_l_sat` against teqp, {backend}",
            looped(densities, 5 * T),
            looped(eos.V_l_sat, 5 * T),
            5 * len(T),
            target,
        )
    tens, Psat = list(np.reshape(T, (-1, 10))), ours["numpy"].Psat
    row(
        "`Psat` of an array of ten, against ten scalar calls",
        looped(Psat, T),
        looped(Psat, tens),
        len(tens),
        0.5,
    )


def arrays():
    header("P or T, V_l and V_g, for each of 10⁶ points, against teqp's PR in a loop over T")
    densities = teqp.canonical_PR(*([value] for value in ETHANE.values())).superanc_rhoLV
    T = temperatures(10**6)
    listed = T[:200_000].tolist()

    def peer():
        for each in listed:
            densities(each)

    for label, cls, share in TWINS:
        eos = cls(**ETHANE, T=220.0, P=1e5)
        for name, given, names, targets in (
            ("T", T, "P V_l V_g", (8, 60)),
            ("P", eos.Psat(T), "T V_l V_g", (3.5, 20)),
        ):
            true = reading(eos.saturation(**{name: given[:CHECKED]}, method="exact"), names)
            for backend, target in zip(BACKENDS, targets, strict=True):

                def ours(eos=eos, options={name: given, "backend": backend}, names=names):  # noqa: B006
                    return reading(eos.saturation(**options), names)

                error = worst([each[:CHECKED] for each in ours()], true)
                row(
                    f"Given {name}, {label}, {backend}",
                    peer,
                    ours,
                    T.size,
                    target * share,
                    error,
                    11,
                    len(listed),
                )

    header("P and both phases' V, H, S and Cp, for each of 10⁵ points, against CoolProp's PR in a loop")
    state = CoolProp.AbstractState("PR", "Propane")
    T = temperatures(10**5, state.T_critical())

    def coolprop(T):
        state.update(CoolProp.QT_INPUTS, 0.0, T)
        liquid = state.p(), state.rhomolar(), state.hmolar(), state.smolar(), state.cpmolar()
        state.update(CoolProp.QT_INPUTS, 1.0, T)
        return liquid, state.rhomolar(), state.hmolar(), state.smolar(), state.cpmolar()

    for label, cls, share in TWINS:
        eos = cls.from_chemical("propane")
        for backend, target in zip(BACKENDS, (6, 40), strict=True):

            def table(eos=eos, backend=backend):
                return reading(eos.saturation(T=T, backend=backend), "P V_l V_g H_l H_g S_l S_g Cp_l Cp_g")

            row(
                f"{label}, {backend}",
                looped(coolprop, T[:10_000].tolist()),
                table,
                T.size,
                target * share,
                peer_count=10_000,
            )


def mixed_states(eos, count):
    """Return states of which a third are two-phase, and the rest liquid, vapour or supercritical."""
    rng = np.random.default_rng(0)
    wet = eos.state(T=eos.Tc * rng.uniform(0.5, 0.98, count), VF=rng.uniform(0.0, 1.0, count))
    dry = eos.state(T=eos.Tc * rng.uniform(0.5, 1.6, count), P=eos.Pc * 10 ** rng.uniform(-1.7, 0.5, count))
    chosen = rng.permutation(count) % 3 == 0
    return eos.state(T=np.where(chosen, wet.T, dry.T), V=np.where(chosen, wet.V, dry.V))


def coolprop_loop(backend, pair, states, count=3000):
    """Return CoolProp's loop over its own states at the same T and P, or T and VF."""
    state, inputs = CoolProp.AbstractState(backend, "Propane"), []
    code, keys = {
        "P H": (CoolProp.HmolarP_INPUTS, (CoolProp.iHmolar, CoolProp.iP)),
        "P S": (CoolProp.PSmolar_INPUTS, (CoolProp.iP, CoolProp.iSmolar)),
        "U V": (CoolProp.DmolarUmolar_INPUTS, (CoolProp.iDmolar, CoolProp.iUmolar)),
        "H S": (CoolProp.HmolarSmolar_INPUTS, (CoolProp.iHmolar, CoolProp.iSmolar)),
        "T P": (CoolProp.PT_INPUTS, (CoolProp.iP, CoolProp.iT)),
    }[pair]

    def one(given):
        state.update(code, *given)
        return state.T(), state.p(), state.rhomolar()

    for T, P, VF, phase in zip(states.T, states.P, states.VF, states.phase, strict=True):
        if len(inputs) < count and not (phase == "VL" and pair == "T P"):
            try:  # The few that it fails on are left out.
                state.update(*((CoolProp.QT_INPUTS, VF, T) if phase == "VL" else (CoolProp.PT_INPUTS, P, T)))
                one(given := [state.keyed_output(key) for key in keys])
                inputs.append(given)
            except ValueError:
                pass
    return looped(one, inputs), len(inputs)


def states():
    header("T, P and V of propane, for each of 2·10⁵ states, against CoolProp in a loop (the error is in T)")
    for pair, peer_backend, targets in (
        ("P H", "PR", (10, 40)),
        ("P S", "PR", (10, 40)),
        ("U V", "HEOS", (6, 25)),
        ("T P", "PR", (4, 15)),
        ("H S", "HEOS", (0, 0)),
    ):
        for label, cls, share in TWINS:
            eos = cls.from_chemical("propane")
            mixed = mixed_states(eos, 300_000 if pair == "T P" else 200_000)
            peer, peer_count = coolprop_loop(peer_backend, pair, mixed, 500 if pair == "H S" else 3000)
            kept = mixed.phase != "VL" if pair == "T P" else slice(None)
            specs = {name: getattr(mixed, name)[kept] for name in pair.split()}
            for backend, target in zip(BACKENDS, targets, strict=True):

                def ours(eos=eos, specs=specs, backend=backend):
                    return reading(eos.state(**specs, backend=backend), "T P V")

                error = "" if pair == "T P" else worst(ours()[0], mixed.T)
                name = f"({pair.replace(' ', ', ')}) against {peer_backend}, {label}, {backend}"
                row(name, peer, ours, mixed.T[kept].size, target * share, error, 7, peer_count)

    header("One (P, H) state of that mix")
    flasher = cubic_flasher(thermo.FlashPureVLS, thermo.PRMIX, "propane")
    for label, cls, share in TWINS:
        mixed = mixed_states(cls.from_chemical("propane"), 300)
        given = list(zip(mixed.P.tolist(), mixed.H.tolist(), strict=True))
        coolprop, count = coolprop_loop("PR", "P H", mixed)
        for backend, name, peer, peer_count, target in (
            (
                "numpy",
                "thermo's flash",
                looped(lambda x: flasher.flash(P=x[0], H=x[1]).V(), given),
                len(given),
                5 * share,
            ),
            ("numpy", "CoolProp's PR", coolprop, count, None),
            ("numba", "CoolProp's PR", coolprop, count, 3 * share),
        ):
            eos = cls.from_chemical("propane", backend=backend)

            def one(x, eos=eos):
                state = eos.state(P=x[0], H=x[1])
                return state.T, state.P, state.V

            row(
                f"Against {name}, {label}, {backend}",
                peer,
                looped(one, given),
                len(given),
                target,
                peer_count=peer_count,
            )


def flashes():
    theirs = cubic_flasher(thermo.FlashPureVLS, thermo.PRMIX, "propane")
    ours = cubic_flasher(mline.MLineFlash, mline.MLinePRMIX, "propane")
    mixed = mixed_states(mline.MLinePR.from_chemical("propane"), 180)
    regions = {"two-phase": mixed.phase == "VL", "one-phase": mixed.phase != "VL", "mixed": slice(None)}

    def compare(flasher, pair, region, target):
        """Time only the states that thermo gets right."""
        specs = []
        for T, *values in zip(
            *(each[regions[region]].tolist() for each in reading(mixed, f"T {pair}")), strict=True
        ):
            spec = dict(zip(pair.split(), values, strict=True))
            try:
                found = theirs.flash(**spec)
            except Exception:  # thermo's solvers give up with errors of many kinds.
                continue
            if abs(found.T / T - 1) < 1e-6 and (found.phase == "VL") == (flasher.flash(**spec).phase == "VL"):
                specs.append(spec)
        both = (looped(lambda spec, each=each: each.flash(**spec), specs) for each in (theirs, flasher))
        row(f"({pair.replace(' ', ', ')}), {region}", *both, len(specs), target, turns=11)

    header("Propane: MLineFlash against FlashPureVLS with PRMIX")
    compare(ours, "P H", "mixed", 2.5)
    for pair in ("T VF", "P VF", "P H", "P S", "P U", "T H", "T S", "T U", "VF H", "VF S", "VF U"):
        compare(ours, pair, "two-phase", 0.9)
    for pair in ("T P", "T V", "P V", "P S", "P U", "T H", "T S", "T U", "U V", "H V", "S V"):
        compare(ours, pair, "one-phase", 0.9)
    header("Propane: FlashPureVLS with only the equation's class changed")
    renamed = cubic_flasher(thermo.FlashPureVLS, mline.MLinePRMIX, "propane")
    for pair, region in (
        ("T VF", "two-phase"),
        ("P VF", "two-phase"),
        ("P H", "mixed"),
        ("T P", "one-phase"),
        ("T V", "one-phase"),
    ):
        compare(renamed, pair, region, None)

    header("Water and ethanol: UNIFAC on the Poynting&PhiSat basis, with MLineSRK against SRK")
    both = [
        activity_flasher(cls, "Poynting&PhiSat", "water", "ethanol", unifac=True)
        for cls in (thermo.SRKMIX, mline.MLineSRKMIX)
    ]
    for label, spec in (("(T, P)", {"T": 355.0, "P": 1e5}), ("(P, VF)", {"P": 1e5, "VF": 0.5})):
        runs = [
            looped(lambda z, f=flasher, s=spec: f.flash(zs=[z, 1 - z], **s), [0.55, 0.6, 0.65])
            for flasher in both
        ]
        row(label, *runs, 3, 2, worst(*([state.gas.zs[0] for state in each()] for each in runs)))


def twins():
    header("Each twin's slowest scalar method, as a ratio to its parent's", "Twin", "Method", "Ratio")
    T = temperatures(100).tolist()
    others = ["V_g_sat", "dphi_sat_dT", *(f"d{X}_dep_dT_sat_{phase}" for X in "HS" for phase in "lg")]
    for parent in thermo.eos.eos_2P_list:
        own = {
            key: value for key, value in {"kappa1": 0.05, "S2": -0.02}.items() if key in parent.kwargs_keys
        }
        pair = [
            cls(**ETHANE, **own, T=220.0, P=1e5)
            for cls in (parent, getattr(mline, f"MLine{parent.__name__}"))
        ]
        ratios = {}
        for method in [*SCALARS, *others]:
            inputs = pair[1].Psat(T).tolist() if method == "Tsat" else T
            ratios[method] = race(*(looped(getattr(eos, method), inputs) for eos in pair), 11)[2]
        slowest = min(ratios, key=ratios.get)
        print(f"| `{type(pair[1]).__name__}` | `{slowest}` | {ratios[slowest]:.3g}× |")


def scaling():
    header(
        "Scaling (peak memory is a multiple of the inputs and the results that are read)",
        "Work",
        "10⁶ points",
        "10⁷ points",
        "Peak memory",
    )
    eos = mline.MLinePRTranslatedConsistent.from_chemical("propane")
    T, mixed = temperatures(10**7, eos.Tc), mixed_states(eos, 10**7)
    P, H = mixed.P, mixed.H
    for label, work, arrays_held in (
        (
            "Saturation table",
            lambda n, backend: reading(eos.saturation(T=T[:n], backend=backend), "P V_l V_g H_l H_g"),
            (1, 5),
        ),
        ("(P, H)", lambda n, backend: reading(eos.state(P=P[:n], H=H[:n], backend=backend), "T P V"), (2, 3)),
    ):
        for backend in BACKENDS:
            large, small, _ = race(*(partial(work, n, backend) for n in (10**7, 10**6)), 3)
            tracemalloc.start()
            work(10**7, backend)
            peak = (arrays_held[0] + tracemalloc.get_traced_memory()[1] / T.nbytes) / sum(arrays_held)
            tracemalloc.stop()
            print(f"| {label}, {backend} | {duration(small)} | {duration(large)} | {peak:.2f} |", flush=True)


def start_up():
    header("The first call in a new process", "Work", "First time", "From numba's cache")
    build = (
        "import thermo_srk_mline as m; eos = m.MLinePRTranslatedConsistent.from_chemical('R134a'); "
        "eos.HeatCapacityGas; T = np.linspace(200, 370, 1000)"
    )
    # pip compiles what it installs to bytecode, so this does too.
    folder = tempfile.TemporaryDirectory()
    bytecode = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder.name}
    warm = f"import numpy as np, thermo_srk_mline.numba; {build}"
    subprocess.check_call([sys.executable, "-c", warm], env={**os.environ, **bytecode})
    for label, before, work in (
        ("Importing the package, after thermo", "", "import thermo_srk_mline"),
        ("`state(P=, H=)`, numpy", build, "eos.state(P=1e5, H=T)"),
        ("`Psat`, numba", build, "eos.backend = 'numba'; eos.Psat(300.0)"),
        ("`state(P=, H=)`, numba", build, "eos.state(P=1e5, H=T, backend='numba')"),
        (
            "Every saturation property, numba",
            build + "; import pandas",
            "eos.saturation(T=T, backend='numba').to_dataframe()",
        ),
    ):
        timed = f"start = time.perf_counter()\n{work}\nprint(time.perf_counter() - start)"
        script = f"import time, thermo, numpy as np\n{before}\n{timed}"
        with tempfile.TemporaryDirectory() as cache:
            environment = {**os.environ, **bytecode, "NUMBA_CACHE_DIR": cache}
            times = [
                float(subprocess.check_output([sys.executable, "-c", script], env=environment))
                for _ in range(4)
            ]
        cached = duration(np.median(times[1:]))
        first, later = (duration(times[0]), cached) if "numba" in label else (cached, "")
        print(f"| {label} | {first} | {later} |", flush=True)
    folder.cleanup()


if __name__ == "__main__":
    versions = ", ".join(
        f"{module.__name__} {module.__version__}" for module in (np, numba, thermo, teqp, CoolProp)
    )
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, {versions}")
    sections = {each.__name__: each for each in (scalars, arrays, states, flashes, twins, scaling, start_up)}
    for name in sys.argv[1:] or sections:
        sections[name]()
