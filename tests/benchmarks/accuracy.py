"""The figures of docs/accuracy.md and docs/paper.md: ``python -m tests.benchmarks.accuracy``."""

import warnings

import numpy as np

from tests.oracle import Oracle, error
from thermo_srk_mline import MLinePR, MLineSRK, TriplePointWarning, quintic
from thermo_srk_mline.chemical import databank


class PaperSRK(MLineSRK):
    """SRK with the paper's rounded Ωa and Ωb."""

    c1, c2 = 0.42747, 0.08664


def table(title, header, rows):
    print(f"\n{title}\n")
    for cells in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(cells)} |")


def against_the_equation():
    rng, found = np.random.default_rng(0), {}
    for cls, family in ((MLineSRK, "SRK"), (MLinePR, "PR")):
        for omega in np.linspace(-0.39, 1.6, 12).tolist():
            eos = cls(305.4, 48.8e5, omega, T=220.0, P=1e5)
            oracle = Oracle(eos, family, getattr(eos, "kappa", None))
            ln_Pr = -np.concatenate([10 ** rng.uniform(-14, 2.76, 100), rng.uniform(0, 5, 50)])
            T = np.append(eos.Tsat(eos.Pc * np.exp(ln_Pr)), eos.Tc * (1 - 1e-15))
            true = [oracle.states(each) for each in T]
            P = np.array([float(state[0]) for state in true])
            scale = 1 + np.abs(np.log(P / eos.Pc))
            for path, options in (
                ("scalar", None),
                ("numpy", {}),
                ("numba", {"backend": "numba"}),
                ("exact", {"method": "exact"}),
            ):
                if options is None:
                    values = [[method(each) for each in T] for method in (eos.Psat, eos.V_l_sat, eos.V_g_sat)]
                    Tsat = [eos.Tsat(each) for each in P]
                else:
                    sat = eos.saturation(T=T, **options)
                    values, Tsat = (sat.P, sat.V_l, sat.V_g), eos.saturation(P=P, **options).T
                errors = [
                    np.max(list(map(error, *pair)) / scale)
                    for pair in zip(values, zip(*true, strict=True), strict=True)
                ]
                errors.append(np.abs(Tsat / T - 1).max())
                found[family, path] = np.maximum(found.get((family, path), 0), errors)
    rows = [[*key, *(f"{value:.1e}" for value in errors)] for key, errors in found.items()]
    table(
        "Worst relative error; P and V divided by 1 + |ln Pr|",
        ["Cubic", "Path", "P", "V_l", "V_g", "Tsat"],
        rows,
    )


def percent(eos, Tr, name):
    ours, true = (eos.saturation(T=Tr * eos.Tc, method=method) for method in ("quintic", "universal"))
    return 100 * np.abs(getattr(ours, name) / getattr(true, name) - 1)


def quintics():
    means, worsts = [], []
    published = [entry.name for entry in databank.entries()]
    for name in [*published, "helium", "hydrogen", "nitrogen", "ethanol", "water"]:
        fluid = MLineSRK.from_published(name) if name in published else MLineSRK.from_chemical(name)
        variants = [fluid if name in published else None]
        for procedure in (quintic.derive, quintic.refit):
            try:
                coefficients = procedure(fluid.Tc, fluid.omega)
            except ValueError:
                variants.append(None)
            else:
                variants.append(
                    MLineSRK(
                        fluid.Tc,
                        fluid.Pc,
                        fluid.omega,
                        300.0,
                        1e5,
                        method="quintic",
                        coefficients=coefficients,
                    )
                )
        Tr = np.linspace(0.2, 1, 20001)
        worsts.append(
            [
                name,
                *(
                    f"{percent(eos, Tr, 'V_g').max():.2g} / {percent(eos, Tr, 'P').max():.2g}" if eos else ""
                    for eos in variants
                ),
            ]
        )
        if name in published:
            Tr = np.arange(30, 100) / 100
            means.append(
                [
                    name,
                    *(
                        f"{percent(eos, Tr, 'P').mean():.4f}"
                        for eos in (PaperSRK.from_published(name), *variants)
                    ),
                ]
            )
    table(
        "Mean deviation of P in %",
        ["Fluid", "Published, rounded Ω", "Published", "`derive`", "`refit`"],
        means,
    )
    table("Worst deviation of V_g / P in %", ["Fluid", "Published", "`derive`", "`refit`"], worsts)


if __name__ == "__main__":
    warnings.simplefilter("ignore", TriplePointWarning)
    against_the_equation()
    quintics()
