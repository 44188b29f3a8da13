"""Regenerate ``chemical/interactions.csv`` from CoolProp's binary models.

    python -m tests.benchmarks.fit_interactions

Each pair gets one constant kij for each cubic, which minimises the squares of the errors in ln P of the
bubble and dew points on a grid of compositions and temperatures.
"""

import csv
import warnings
from itertools import combinations, product
from pathlib import Path

import CoolProp
import numpy as np
from scipy.optimize import least_squares

import thermo_srk_mline as mline
from thermo_srk_mline.chemical import find_substance, interactions
from thermo_srk_mline.chemical.blends import composition
from thermo_srk_mline.chemical.interactions import Cubic, is_hydrocarbon
from thermo_srk_mline.chemical.mixtures import blends

CUBICS = {
    Cubic("PR"): mline.MLinePRMIX,
    Cubic("SRK"): mline.MLineSRKMIX,
    Cubic("PR", tuned=True): mline.MLinePRMIXTranslatedConsistent,
    Cubic("SRK", tuned=True): mline.MLineSRKMIXTranslatedConsistent,
}
FRACTIONS = 0.1, 0.3, 0.5, 0.7, 0.9
#: Temperatures, as fractions of the mole average of the critical temperatures.
REDUCED = 0.65, 0.73, 0.81, 0.89
#: A pair is left out if CoolProp solves fewer points than this, or tuned PR misses them by more on average.
FEWEST_POINTS, WORST_MEAN = 20, 0.05
HEADER = f"""\
# The kij of the van der Waals mixing rule, for the components of refrigerant blends and of air.
# Written by python -m tests.benchmarks.fit_interactions, which says how. Do not edit.
#
# They are fitted to the binary models of CoolProp {CoolProp.__version__} (MIT licence).
# "model" is the key, in CoolProp's bibliography, of those who made each.
# "deviation" is tuned PR's mean in bubble and dew pressure, in per cent.
"""


def pairs():
    """Yield air's pairs, and those of the refrigerants' components, less the ones that ChemSep is for."""
    yield from combinations(composition("air")[0], 2)
    names = {name for blend, each in blends().items() if blend[0] == "R" for name in each.amounts}
    for pair in combinations(sorted(map(find_substance, names), key=lambda each: each.MW), 2):
        if not all(is_hydrocarbon(each) or each.formula == "CO2" for each in pair):
            yield pair


def binary_model(pair):
    """Return CoolProp's model of a pair and its reference, or None."""
    for CASs in ([each.CAS for each in pair], [each.CAS for each in reversed(pair)]):
        try:
            reference = CoolProp.CoolProp.get_mixture_binary_pair_data(*CASs, "BibTeX")
            return CoolProp.AbstractState("HEOS", "&".join(each.CAS for each in pair)), reference
        except ValueError:
            continue
    return None


def equilibria(model, pair):
    """Return T, P, xs, ys and VF of the bubble and dew points that CoolProp solves."""
    points = []
    for z, Tr, VF in product(FRACTIONS, REDUCED, (0, 1)):
        T = Tr * (z * pair[0].Tc + (1.0 - z) * pair[1].Tc)
        model.set_mole_fractions([z, 1.0 - z])
        try:
            model.update(CoolProp.QT_INPUTS, VF, T)
        except ValueError:
            continue
        rho_l = model.saturated_liquid_keyed_output(CoolProp.iDmolar)
        rho_g = model.saturated_vapor_keyed_output(CoolProp.iDmolar)
        xs, ys = model.mole_fractions_liquid(), model.mole_fractions_vapor()
        if rho_l > 3.0 * rho_g > 0.0 and min(*xs, *ys) > 0.0:  # Others are trivial, or nearly critical.
            points.append((T, model.p(), list(xs), list(ys), VF))
    return points


def errors(twin, pures, kij, points):
    """Return the errors in ln P, each as one step of Newton's method from CoolProp's point."""
    constants = {f"{name}s": [getattr(pure, name) for pure in pures] for name in ("Tc", "Pc", "omega")}
    if pures[0].tuning:
        constants["alpha_coeffs"] = [pure.alpha_coeffs for pure in pures]
    found = []
    for T, P, xs, ys, VF in points:
        liquid = twin(**constants, kijs=[[0.0, kij], [kij, 0.0]], T=T, P=P, zs=xs, only_l=True)
        gas = liquid.to_TP_zs(T, P, ys, only_g=True)
        Z_l, Z_g = getattr(liquid, "Z_l", None) or liquid.Z_g, getattr(gas, "Z_g", None) or gas.Z_l
        Ks = np.exp(np.subtract(liquid.fugacity_coefficients(Z_l), gas.fugacity_coefficients(Z_g)))
        excess = -np.log(np.dot(ys, 1.0 / Ks)) if VF else np.log(np.dot(xs, Ks))
        found.append(excess / max(Z_g - Z_l, 0.2))
    return np.array(found)


def fit(cubic, pair, points):
    """Return the best kij, and the mean deviation with it."""
    twin = CUBICS[cubic]
    pures = [twin.eos_pure.from_chemical(each.CAS, tuned=cubic.tuned) for each in pair]
    # The loss is of squares up to 3 %, and spares the fit CoolProp's few stray points.
    best = least_squares(
        lambda kij: errors(twin, pures, float(kij[0]), points), [0.0], loss="huber", f_scale=0.03, xtol=1e-5
    )
    return float(best.x[0]), float(np.abs(best.fun).mean())


def row_for(pair):
    """Return the table's row for a pair, or None."""
    model, reference = binary_model(pair) or (None, None)
    if model is None:
        return None
    names, points = [each.asked for each in pair], equilibria(model, pair)
    if len(points) < FEWEST_POINTS:
        print(*names, f"left out: {len(points)} points")
        return None
    fits = {cubic: fit(cubic, pair, points) for cubic in CUBICS}
    mean = fits[Cubic("PR", tuned=True)][1]
    if not mean <= WORST_MEAN:
        print(*names, f"left out: {mean:.1%} off")
        return None
    kijs = [f"{kij:.4f}" for kij, _ in fits.values()]
    return [*(each.CAS for each in pair), "/".join(names), *kijs, f"{100.0 * mean:.1f}", reference]


def main():
    warnings.simplefilter("ignore", mline.SubstanceWarning)
    rows = list(filter(None, map(row_for, pairs())))
    with Path(interactions.__file__).with_suffix(".csv").open("w", encoding="utf-8", newline="") as file:
        file.write(HEADER)
        writer = csv.writer(file, lineterminator="\n")
        writer.writerows([["CAS1", "CAS2", "pair", *map(str, CUBICS), "deviation", "model"], *rows])
    print(f"Wrote {len(rows)} pairs.")


if __name__ == "__main__":
    main()
