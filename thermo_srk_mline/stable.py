"""Stable states of a pure fluid from any two specifications, in plain numbers."""

from __future__ import annotations

from math import exp, inf, log, nan
from typing import Any, NamedTuple

import numpy as np
from fluids.constants import R
from thermo.eos import main_derivatives_and_departures
from thermo.phases import Phase

from .mixin import MLineMixin
from .roots import all_roots, rising_root

_T_MAX = Phase.T_MAX_FIXED


def _noise(whole: float, departure: float) -> float:
    """Return the rounding error to allow in a value of H, U or S."""
    return 1e-13 * (abs(whole) + abs(departure) + 100.0)


class State(NamedTuple):
    """One phase if `V_l` or `V_g` is None, else two. Above Tc either may hold the one volume."""

    T: float
    P: float
    V_l: float | None
    V_g: float | None
    VF: float


class StableStates:
    """Finds states along an isochore, an isobar, an isotherm or a line of constant vapour fraction.

    A `spec` is "H", "S" or "U". Each search returns every state that it finds, by rising T and then P.
    """

    def __init__(self, eos: MLineMixin, heat_capacity: Any) -> None:
        # The quintic's phases are not in equilibrium, and a flash's must be.
        self.curve = eos._curve_for("universal" if eos.method == "quintic" else eos.method).scalar
        self.fluid = fluid = self.curve.fluid
        self.b, self._delta, self._epsilon = eos.b, eos.delta, eos.epsilon
        self._Vc, self._T_min = fluid.Vc, fluid.coldest()
        self._a_alphas, self._heat_capacity = eos.a_alpha_and_derivatives, heat_capacity

    def find(self, specs: dict[str, float]) -> list[State]:
        """Return the states that meet two finite specifications, of which the first is T, P, V or VF."""
        (fixed, at), (spec, target) = specs.items()
        positive = all(specs.get(name, 1.0) > 0.0 for name in "TP")
        if not (positive and specs.get("V", inf) > self.b and 0.0 <= specs.get("VF", 0.0) <= 1.0):
            return []
        if fixed == "VF":
            return self.along_quality(at, spec, target)
        if spec == "V":
            return self.at_T_V(at, target) if fixed == "T" else self.at_P_V(at, target)
        along = {"P": self.along_isobar, "V": self.along_isochore, "T": self.along_isotherm}[fixed]
        return along(at, spec, target)

    def limits(self) -> str:
        """Say where states are looked for."""
        return (
            f"States have T from {self._T_min:.4g} K to {_T_MAX:g} K, V above b = {self.b:.7g} m^3/mol "
            "and VF from 0 to 1."
        )

    def _pressure(self, T: float, V: float) -> tuple[float, float]:
        """Return P and ∂P/∂ln T of one phase."""
        a, da, _ = self._a_alphas(T)
        repulsion, q = R * T / (V - self.b), V * (V + self._delta) + self._epsilon
        return repulsion - a / q, repulsion - T * da / q

    def _ideal(self, spec: str, T: float) -> float:
        """Return the part of H, U or S that depends on T alone."""
        if self._heat_capacity is None:
            raise ValueError(f"A flash on {spec} needs phases that have HeatCapacityGases")
        if spec == "S":
            return self._heat_capacity.T_dependent_property_integral_over_T(Phase.T_REF_IG, T)
        return self._heat_capacity.T_dependent_property_integral(Phase.T_REF_IG, T)

    def _rest(
        self, spec: str, T: float, P: float, V: float, a_alphas: Any
    ) -> tuple[float, float, float, float]:
        """Return the rest of H, U or S for one phase, and its ∂P/∂T, ∂P/∂V and departure Cv."""
        P_T, P_V, _, _, _, H, S, Cv = main_derivatives_and_departures(
            T, P, V, self.b, self._delta, self._epsilon, *a_alphas
        )
        value = H if spec == "H" else H - P * V if spec == "U" else S - R * (log(P) - Phase.LOG_P_REF_IG)
        return value, P_T, P_V, Cv

    def _rest_of(self, spec: str, state: State) -> float:
        T, P, V_l, V_g, VF = state
        a_alphas = self._a_alphas(T)
        return sum(
            share * self._rest(spec, T, P, V, a_alphas)[0] for V, share in ((V_l, 1.0 - VF), (V_g, VF)) if V
        )

    def _one_phase(self, T: float, P: float, V: float) -> State:
        return State(T, P, V, None, 0.0) if V < self._Vc else State(T, P, None, V, 1.0)

    def at_T_V(self, T: float, V: float) -> list[State]:
        P_sat = 0.0
        if T < self.fluid.Tc:
            P_sat, V_l, V_g = self.curve.states_at_T(T)
            if V_l <= V <= V_g and V_l < V_g:
                return [State(T, P_sat, V_l, V_g, (V - V_l) / (V_g - V_l))]
            if P_sat != P_sat and self.fluid.splits(T):
                return []
        P = self._pressure(T, V)[0]
        # A cold liquid's pressure is a small difference, so rounding can put it below saturation.
        if V < self._Vc and P_sat > P:
            P = P_sat
        return [self._one_phase(T, P, V)] if P > 0.0 else []

    def _temperature(self, P: float, V: float, guess: float) -> float:
        """Return T of one phase."""

        def error(T: float) -> tuple[float, float]:
            here, slope = self._pressure(T, V)
            return here - P, slope

        return rising_root(error, guess, self._T_min, _T_MAX)

    def _dome(self, P: float) -> tuple[float, float, float]:
        """Return T, V_l and V_g where the isobar crosses the dome, or the critical ones above it."""
        return self.curve.states_at_P(P) if P < self.fluid.Pc else (self.fluid.Tc, self._Vc, self._Vc)

    def at_P_V(self, P: float, V: float) -> list[State]:
        T, V_l, V_g = self._dome(P)
        if V_l <= V <= V_g and V_l < V_g:
            return [State(T, P, V_l, V_g, (V - V_l) / (V_g - V_l))]
        T = self._temperature(P, V, T) if T == T else nan
        return [self._one_phase(T, P, V)] if T == T else []

    def along_isochore(self, V: float, spec: str, target: float) -> list[State]:
        """H, S and U all rise with T at constant V, in the dome and out of it."""

        def error(T: float) -> tuple[float, float]:
            found = self.at_T_V(T, V)
            if not found:
                return (-inf if T < self.fluid.Tc else inf), nan
            _, P, V_l, V_g, VF = found[0]
            value, a_alphas = self._ideal(spec, T), self._a_alphas(T)
            Cv = self._heat_capacity.T_dependent_property(T) - R
            if V_l and V_g:
                dP_dT = self.curve.slope(T)[0]
                for volume, share in ((V_l, 1.0 - VF), (V_g, VF)):
                    rest, P_T, P_V, Cv_dep = self._rest(spec, T, P, volume, a_alphas)
                    value += share * rest
                    Cv += share * (Cv_dep - T * (dP_dT - P_T) ** 2 / P_V) if P_V < 0.0 else nan
            else:
                rest, dP_dT, _, Cv_dep = self._rest(spec, T, P, V, a_alphas)
                value, Cv = value + rest, Cv + Cv_dep
            return value - target, Cv if spec == "S" else T * (Cv + V * dP_dT if spec == "H" else Cv)

        # Start a little inside the dome: a roomy vessel's state changes fastest there.
        guess = self.curve.Tsat(min(0.25 * self.fluid.Pc, 0.3 * R * self.fluid.Tc / V))
        T = rising_root(error, guess if guess == guess else self.fluid.Tc, self._T_min, _T_MAX)
        return self.at_T_V(T, V) if T == T else []

    def along_isobar(self, P: float, spec: str, target: float) -> list[State]:
        """The search is in V. At the critical point T stands still while H, S and U change."""
        T, V_l, V_g = self._dome(P)
        if T != T:
            return []
        wanted, a_alphas = target - self._ideal(spec, T), self._a_alphas(T)
        liquid, gas = self._rest(spec, T, P, V_l, a_alphas)[0], self._rest(spec, T, P, V_g, a_alphas)[0]
        noise = _noise(target, wanted)
        if liquid - noise <= wanted <= gas + noise and liquid < gas:
            # At low pressure, a vapour fraction that is only rounding would still multiply V.
            if wanted < liquid + noise:
                VF = 0.0
            elif wanted > gas - noise:
                VF = 1.0
            else:
                VF = (wanted - liquid) / (gas - liquid)
            return [State(T, P, V_l, V_g, VF)]
        edge = (V_l if wanted < liquid else V_g) - self.b

        def error(free: float) -> tuple[float, float]:
            nonlocal T
            V = self.b + free
            here = self._temperature(P, V, T)
            if here != here:
                return (inf if self._pressure(T, V)[0] < P else -inf), nan
            T = here
            rest, P_T, P_V, Cv = self._rest(spec, T, P, V, self._a_alphas(T))
            # A dilute vapour's ∂P/∂V underflows, and then dT/dV is the ideal gas's.
            dT_dV = -P_V / P_T if free < 1e100 else T / V
            dH_dV = (Cv + self._heat_capacity.T_dependent_property(T) - R) * dT_dV + T * P_T
            slope = dH_dV / T if spec == "S" else dH_dV - P if spec == "U" else dH_dV
            return self._ideal(spec, T) + rest - target, slope * free

        low, high = 1e-12 * self.b, min(1e9 * edge, 1e307)
        if V_l < V_g:
            low, high = (low, edge) if wanted < liquid else (edge, high)
        V = self.b + rising_root(error, edge, low, high)
        T = self._temperature(P, V, T) if V == V else nan
        return [self._one_phase(T, P, V)] if T == T else []

    def along_isotherm(self, T: float, spec: str, target: float) -> list[State]:
        """H has a minimum on an isotherm, so it can give two states."""
        V_l, V_g = self.curve.states_at_T(T)[1:] if T < self.fluid.Tc else (self._Vc, self._Vc)
        if V_l != V_l:
            return []
        wanted = target - self._ideal(spec, T)

        def error(ln_free: float) -> float:
            found = self.at_T_V(T, self.b + exp(ln_free))
            return self._rest_of(spec, found[0]) - wanted if found else nan

        dense = log(V_l - self.b) + np.linspace(-10.0, 0.0, 21)
        dilute = log(V_g - self.b) + np.expm1(np.linspace(0.0, 5.0, 26))
        grid = np.unique(np.concatenate([dense, dilute[dilute < 700.0]])).tolist()
        roots = all_roots(error, grid, _noise(target, wanted))
        return [self.at_T_V(T, self.b + exp(root))[0] for root in reversed(roots)]

    def along_quality(self, VF: float, spec: str, target: float) -> list[State]:
        """Here `spec` may be "V" too. None is monotonic in T, so there can be several states."""

        def error(T: float) -> float:
            P, V_l, V_g = self.curve.states_at_T(T)
            if P != P:
                return nan
            if spec == "V":
                return log(V_l + VF * (V_g - V_l)) - log(target)
            return self._ideal(spec, T) + self._rest_of(spec, State(T, P, V_l, V_g, VF)) - target

        Tc = self.fluid.Tc
        cold = np.geomspace(self._T_min, 0.7 * Tc, 30)
        warm = Tc * (1.0 - np.concatenate([np.linspace(0.25, 0.05, 5), np.logspace(-1.5, -15, 28), [0.0]]))
        grid = np.unique(np.concatenate([cold, warm])).tolist()
        roots = all_roots(error, grid, 1e-14 if spec == "V" else _noise(target, target))
        return [State(T, *self.curve.states_at_T(T), VF) for T in roots]
