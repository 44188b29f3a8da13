"""Reads one of thermo's pure equations of state as a `Fluid`."""

from __future__ import annotations

from functools import cache, lru_cache
from math import isclose
from typing import Any

from fluids.constants import R
from thermo.eos import APISRK, GCEOS, PR, PRSV, PRSV2, SRK, VDW

from .curve.family import Family, identify
from .curve.fluid import AlphaFluid, Fluid, SoaveFluid

#: For each of thermo's alpha functions that can have Soave's form: the attribute that is then m
#: (none if m = 0), and the attributes that must be zero.
_SOAVE_FORMS = {
    (owner.a_alpha_pure, owner.a_alpha_and_derivatives_pure, GCEOS.a_alpha_and_derivatives): form
    for owner, form in {
        SRK: ("m", ()),
        PR: ("kappa", ()),
        VDW: ("", ()),
        APISRK: ("S1", ("S2",)),
        PRSV: ("kappa0", ("kappa1",)),
        PRSV2: ("kappa0", ("kappa1", "kappa2")),
    }.items()
}


def soave_m(eos: Any) -> float | None:
    """Return m if the alpha function is (1 + m (1 − √Tr))²."""
    cls = type(eos)
    a_alpha = getattr(cls, "a_alpha_pure", None)
    form = _SOAVE_FORMS.get((a_alpha, cls.a_alpha_and_derivatives_pure, cls.a_alpha_and_derivatives))
    if form is None or (form[1] and any(getattr(eos, name) for name in form[1])):
        return None
    m = float(getattr(eos, form[0])) if form[0] else 0.0
    if not m > -1.0:
        raise ValueError(
            f"omega = {eos.omega!r} gives Soave's {form[0]} = {m:.4g}. It must be above -1, or there is no "
            "two-phase region below Tc."
        )
    return m


@lru_cache(maxsize=1024)  # thermo builds a new object, with the same constants, for each state.
def _scales(
    Tc: float, Pc: float, a: float, b: float, delta: float, epsilon: float, m: float | None
) -> tuple[Family, float, float, float, SoaveFluid | None]:
    """Return the family, Pc, c and a_c of a `Fluid`, and the fluid itself if `m` completes it."""
    Tc, Pc, a, b = float(Tc), float(Pc), float(a), float(b)
    family, b0 = identify(b, delta, epsilon)
    c = b0 - b if abs(b0 - b) > 1e-15 * b0 else 0.0
    # A class with thermo's Ωa and Ωb gets the exact critical point, free of their rounding.
    own_Pc, own_a = family.D_c * R * Tc / b0, family.theta_c * R * Tc * b0
    if isclose(own_Pc, Pc, rel_tol=1e-14) and isclose(own_a, a, rel_tol=1e-14):
        return family, Pc, c, a, None if m is None else SoaveFluid(family, Tc, Pc, c, m)
    return family, own_Pc, c, own_a, None


def describe(eos: Any) -> Fluid:
    """Return the fluid that `eos` models. Objects with the same Soave constants share one."""
    family, Pc, c, a_c, soave = _scales(eos.Tc, eos.Pc, eos.a, eos.b, eos.delta, eos.epsilon, soave_m(eos))
    if soave is not None:
        return soave
    cls: Any = type(eos)
    derivatives = eos.a_alpha_and_derivatives
    if cls.a_alpha_and_derivatives is GCEOS.a_alpha_and_derivatives:
        derivatives = eos.a_alpha_and_derivatives_pure
    a_alpha = eos.a_alpha_pure if _has_own_a_alpha(cls) else lambda T: derivatives(T)[0]
    return AlphaFluid(family, float(eos.Tc), Pc, c, a_c, a_alpha, derivatives)


@cache
def _has_own_a_alpha(cls: type) -> bool:
    """Tell whether `a_alpha_pure` belongs to the alpha function that the class solves its states with."""
    names = {"a_alpha_pure", "a_alpha_and_derivatives_pure", "a_alpha_and_derivatives"}
    return "a_alpha_pure" in next(vars(base) for base in cls.__mro__ if not names.isdisjoint(vars(base)))
