"""Two phases near equilibrium, to first order in β, ln T and ln P.

The fugacity equations give the change in ln K, and each phase's cubic the change in its volume. That leaves
three unknowns. The Rachford-Rice equation is one condition on them, and two specifications are the others.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fluids.constants import R

from ..numerics.library import Values, library
from ..numerics.vectors import Vector, constants, dot, largest, total
from .model import Isotherm, Mixture
from .phase import Jacobian, as_pure, at_volume, curvature, curvature_times, theta_slopes
from .split import Shares


class Linear(NamedTuple):
    """A quantity that is `now` + `beta` dβ + `T` d ln T + `P` d ln P."""

    now: Values
    beta: Values
    T: Values
    P: Values

    def plus(self, other: Sequence[Values], weight: Values = 1.0) -> Linear:
        return Linear(*(ours + its * weight for ours, its in zip(self, other, strict=True)))

    def times(self, factor: Values) -> Linear:
        return Linear(*(each * factor for each in self))

    def after(self, step: Sequence[Values]) -> Values:
        return self.now + self.beta * step[0] + self.T * step[1] + self.P * step[2]


def cross(first: Linear, second: Linear) -> tuple[Values, Values, Values]:
    """Return the direction in β, ln T and ln P along which neither quantity changes."""
    return (
        first.T * second.P - first.P * second.T,
        first.P * second.beta - first.beta * second.P,
        first.beta * second.T - first.T * second.beta,
    )


def slope(row: Linear, direction: Sequence[Values]) -> Values:
    return row.beta * direction[0] + row.T * direction[1] + row.P * direction[2]


def zero_of(first: Linear, second: Linear, third: Linear) -> list[Values]:
    """Return the step that makes three quantities zero, by Cramer's rule."""
    directions = cross(second, third), cross(third, first), cross(first, second)
    scale = -1.0 / slope(first, directions[0])
    return [
        (first.now * a + second.now * b + third.now * c) * scale for a, b, c in zip(*directions, strict=True)
    ]


class Side:
    """One of the two phases, at a volume that may not yet give it the pressure `P`."""

    def __init__(
        self, model: Mixture, isotherm: Isotherm, P: Values, fractions: Vector, free: Values
    ) -> None:
        T, A = isotherm.T, isotherm.A
        self.total = total(fractions)
        self.mixed = mixed = at_volume(model, A, fractions / self.total, free)
        theta1, theta2, coupled1 = theta_slopes(model, isotherm, mixed.x, mixed.coupled, mixed.b)
        c = model.mean(model.c, mixed.x)
        self.phase = phase = as_pure(model, T, P, mixed.b, c, (mixed.theta, theta1, theta2), free)
        self.curvature = curve = curvature(model, A, mixed)
        #: Z by its own cubic, PV/RT at the common pressure, and (V/R) ∂P/∂T.
        self.Z, self.Z_P, self.tau = (
            1.0 + phase.excess(),
            mixed.b * phase.x * P / (R * T),
            1.0 + phase.thermal(),
        )
        shares = constants(model.b, T) / mixed.b
        #: ∂ ln(V/b)/∂n_i
        self.swelling = curve.v - shares
        #: T ∂/∂T of `Mixed.potential` at constant P.
        self.warming = (
            shares * (theta1 * (mixed.attraction - phase.p))
            - (isotherm.A1 * mixed.coupled + A * coupled1) * (2.0 * mixed.attraction / mixed.b)
            - curve.v * self.tau
        )
        #: The change in ln V at a fixed composition.
        self.expansion = Linear(self.Z - self.Z_P, 0.0, self.tau, -self.Z_P).times(1.0 / curve.K)

    def change(self, name: str) -> Linear:
        """Return the change at a fixed composition in PV/RT, S/R, U/RT or H/RT, without the ideal gas's."""
        phase = self.phase
        if name == "V":
            return self.expansion.times(self.Z_P)
        work = {"S": self.tau, "U": self.tau - self.Z, "H": self.tau - self.Z + self.Z_P}[name]
        flow = self.Z_P * phase.stretch() if name == "H" else 0.0
        return self.expansion.times(work).plus((0.0, 0.0, phase.Cv_dep() / R - 1.0, flow))


class Pair:
    """The phases `x` and `y`, whose fractions balance the feed but may not yet sum to 1."""

    def __init__(
        self,
        model: Mixture,
        A: Vector,
        alpha: Values,
        beta: Values,
        x: Side,
        y: Side,
        shares: Shares,
        ln_K: Vector,
        held: bool = False,
    ) -> None:
        """If β is `held`, its effect on ln K is not worked out."""
        self.alpha, self.beta, self.x, self.y = alpha, beta, x, y
        self.s, h = shares
        self._xh, self._yh = x.mixed.x * h, y.mixed.x * h
        v_x, v_y = x.curvature.v, y.curvature.v
        miss = ln_K + y.mixed.potential - x.mixed.potential
        #: The differences in partial molar PV/RT and −H/RT.
        self._g_P, self._g_T = v_y * y.Z_P - v_x * x.Z_P, y.warming - x.warming
        jacobian = Jacobian(model, A, self.s, [(beta, x.curvature), (alpha, y.curvature)], False)
        #: The change in ln K, as the four terms of a `Linear`.
        self._d_ln_K = [
            jacobian.solve(v_x * (x.Z_P - x.Z) - v_y * (y.Z_P - y.Z) - miss),
            0.0 * h
            if held
            else jacobian.solve(
                curvature_times(model, A, y.curvature, self._yh)
                - curvature_times(model, A, x.curvature, self._xh)
            ),
            jacobian.solve(-self._g_T),
            jacobian.solve(-self._g_P),
        ]
        ln_sums = library(alpha).log(y.total / x.total)
        #: The Rachford-Rice equation, ln Σy − ln Σx.
        self.balance = self._along(self.s).times(alpha / y.total + beta / x.total)
        self.balance = self.balance.plus((ln_sums, total(self._xh - self._yh), 0.0, 0.0))
        #: How far they are from equilibrium. A liquid's Z is a small difference of terms of the size of K.
        self.miss = largest(abs(miss)) + abs(ln_sums) + abs(x.expansion.now) + abs(y.expansion.now)

    def _along(self, weights: Vector) -> Linear:
        return Linear(*(dot(weights, column) for column in self._d_ln_K))

    def d_ln_K(self, step: Sequence[Values]) -> Vector:
        now, beta, T, P = self._d_ln_K
        return now + beta * step[0] + T * step[1] + P * step[2]

    def d_means(self, of_x: Vector, of_y: Vector) -> tuple[Linear, Linear]:
        """Return the change in a quantity of x and in one of y, from their slopes in each one's moles."""

        def of(side: Side, slopes: Vector, amount: Values, shift: Vector) -> Linear:
            change = self._along(slopes * self.s).times(amount / side.total)
            return change._replace(beta=change.beta - dot(slopes, shift))

        return of(self.x, of_x, -self.beta, self._xh), of(self.y, of_y, self.alpha, self._yh)

    def d_ln_frees(self) -> tuple[Linear, Linear]:
        """Return the changes in ln(V/b − 1) of x and of y."""
        x, y = self.x, self.y
        of_x, of_y = self.d_means(x.swelling, y.swelling)
        return x.expansion.plus(of_x).times(1.0 + x.phase.w), y.expansion.plus(of_y).times(1.0 + y.phase.w)

    def change(self, name: str) -> Linear:
        """Return `Side.change` for the whole, with what passes from one phase to the other."""
        g_T, g_P = self._g_T, self._g_P
        carried = (g_P if name == "V" else -g_T - g_P if name == "U" else -g_T) * self.s
        whole = self._along(carried).times(self.alpha * self.beta).plus((0.0, total(carried), 0.0, 0.0))
        return whole.plus(self.x.change(name), self.alpha).plus(self.y.change(name), self.beta)
