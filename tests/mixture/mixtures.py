"""Mixtures that are unlike one another, each with a box of T and P that holds its boundaries."""

import warnings
from functools import cache
from typing import NamedTuple

import numpy as np

import thermo_srk_mline as mline
from thermo_srk_mline import MLinePRMIX as PR
from thermo_srk_mline import MLineSRKMIX as SRK


class Case(NamedTuple):
    cls: type
    amounts: dict
    #: The kij above the diagonal, row by row, or one for all. None looks them up.
    kijs: object
    T: tuple
    P: tuple


_RICH = "nitrogen CO2 methane ethane propane isobutane butane pentane hexane heptane"
CASES = {
    "lean gas": Case(SRK, {"methane": 90, "ethane": 7, "propane": 3}, 0, (100, 260), (1e4, 90e5)),
    "rich gas": Case(
        PR,
        dict(zip(_RICH.split(), (2, 2, 80, 7, 4, 1, 1.5, 1, 1, 0.5), strict=True)),
        None,
        (110, 400),
        (1e4, 2e7),
    ),
    "hydrogen": Case(PR, {"hydrogen": 3, "propane": 7}, None, (100, 400), (1e4, 1e8)),
    "azeotrope": Case(PR, {"CO2": 67, "ethane": 33}, 0.13, (170, 300), (1e4, 80e5)),
    "near-azeotrope": Case(PR, {"R1234yf": 0.5324, "R134a": 0.4676}, 0.02, (200, 380), (1e4, 45e5)),
    "sour": Case(SRK, {"methane": 1, "H2S": 1}, 0.08, (150, 360), (1e4, 3e7)),
    "wet": Case(PR, {"water": 2, "methane": 4, "hexane": 4}, (0.5, 0.5, 0), (280, 600), (1e4, 3e7)),
    "water and oil": Case(PR, {"water": 1, "hexane": 1}, 0.5, (280, 620), (1e4, 3e7)),
    "condensate": Case(PR, {"methane": 7, "decane": 3}, 0.04, (150, 600), (1e3, 4e7)),
    "cryogenic": Case(
        SRK, {"nitrogen": 50, "methane": 15, "ethane": 20, "propane": 15}, None, (90, 200), (1e4, 1e7)
    ),
    "CO2 flood": Case(
        PR, {"CO2": 90, "tridecane": 9, "methane": 1}, (0.1, 0.1, 0.05), (240, 340), (1e6, 15e6)
    ),
    "solvents": Case(
        PR, {"acetone": 2, "chloroform": 2, "water": 1}, (-0.06, -0.2, 0.2), (280, 560), (1e4, 1e7)
    ),
    "traces": Case(
        PR,
        {"propane": 1, "hydrogen": 1e-9, "decane": 1e-9, "water": 1e-9, "ethane": 0},
        None,
        (200, 380),
        (1e3, 5e6),
    ),
    "one present": Case(PR, {"propane": 1, "ethane": 0}, 0, (150, 380), (1e3, 5e6)),
    "Twu": Case(
        mline.MLinePRMIXTranslatedConsistent,
        {"R32": 38, "R125": 18, "R134a": 44},
        None,
        (200, 380),
        (1e4, 55e5),
    ),
}


def named(cls, amounts, kijs=0, **options):
    if kijs is not None:
        matrix = np.zeros((len(amounts), len(amounts)))
        matrix[np.triu_indices(len(amounts), 1)] = kijs
        kijs = matrix + matrix.T
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", mline.SubstanceWarning)
        return cls.from_chemical(amounts, kijs=kijs, **options)


@cache
def shared(name):
    """Return a case's twin, which no test may change."""
    return named(*CASES[name][:3])


def points(name, count, seed=0):
    """Return T, P and zs. Every second point has its own composition, unless that would spoil the case."""
    case, rng = CASES[name], np.random.default_rng(seed)
    P = np.where(
        rng.random(count) < 0.5, rng.uniform(*case.P, count), np.exp(rng.uniform(*np.log(case.P), count))
    )
    zs = np.tile(shared(name).zs, (count, 1))
    if zs.all():
        zs[1::2] = rng.dirichlet([0.6] * zs.shape[1], count)[1::2]
    return rng.uniform(*case.T, count), P, zs
