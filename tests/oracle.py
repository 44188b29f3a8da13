"""An independent reference: two unknowns in mpmath, textbook formulas and numerical derivatives."""

import csv
from pathlib import Path

import mpmath as mp

DIGITS = 100
R = mp.mpf(6.02214076e23 * 1.380649e-23)
SHAPES = {"SRK": (1, 0), "PR": (2, -1), "VDW": (0, 0)}


def reference(name):
    """Return the rows of a file of reference states, as text."""
    with (Path(__file__).parent / "reference" / name).open() as file:
        return list(csv.DictReader(file))


def precise(function):
    return mp.workdps(DIGITS)(function)


class Oracle:
    """The true states of a cubic with Soave's alpha, or with any `alpha` of Tr. `eos` gives starts only."""

    @precise
    def __init__(self, eos, family="SRK", m=None, alpha=None, c=0.0):
        self.eos, self.c, self.Tc, self.Pc = eos, mp.mpf(c), mp.mpf(eos.Tc), mp.mpf(eos.Pc)
        self.delta, self.epsilon = SHAPES[family]
        if m is None and alpha is None:
            m = mp.mpf("0.480") + (mp.mpf("1.574") - mp.mpf("0.176") * eos.omega) * eos.omega
        self.alpha = alpha or (lambda Tr: (1 + m * (1 - mp.sqrt(Tr))) ** 2)

        def flat(x, theta):
            q, dq = self.q(x), 2 * x + self.delta
            slope = theta * dq / q**2 - (x - 1) ** -2
            return slope, theta * (2 / q**2 - 2 * dq**2 / q**3) + 2 * (x - 1) ** -3

        x_c, self.theta_c = mp.findroot(
            flat, {"SRK": (3.8, 4.9), "PR": (4.0, 5.9), "VDW": (3.0, 3.4)}[family]
        )
        self.b = (1 / (x_c - 1) - self.theta_c / self.q(x_c)) * R * self.Tc / self.Pc

    def q(self, x):
        return x * x + self.delta * x + self.epsilon

    def theta(self, T):
        return self.theta_c * self.alpha(T / self.Tc) * self.Tc / T

    def integral(self, x):
        root = mp.sqrt(self.delta**2 - 4 * self.epsilon)
        return 2 * mp.atanh(root / (2 * x + self.delta)) / root if root else 1 / x

    def helmholtz(self, x, theta):
        return -mp.log(x - 1) - theta * self.integral(x)

    @precise
    def states(self, T, start=None):
        """Return P, V_l and V_g."""
        T, c = mp.mpf(T), self.c
        x_L, x_G = (
            (V + c) / self.b for V in start or (self.eos.V_l_sat(float(T)), self.eos.V_g_sat(float(T)))
        )
        theta = self.theta(T)
        for _ in range(60):
            D_L, D_G = (1 / (x - 1) - theta / self.q(x) for x in (x_L, x_G))
            slope_L, slope_G = (
                theta * (2 * x + self.delta) / self.q(x) ** 2 - (x - 1) ** -2 for x in (x_L, x_G)
            )
            # Newton's method on equal pressure and equal chemical potential moves both phases to this D.
            D = (self.helmholtz(x_L, theta) - self.helmholtz(x_G, theta)) / (x_G - x_L)
            step_L, step_G = (D - D_L) / slope_L, (D - D_G) / slope_G
            x_L, x_G = x_L + step_L, x_G + step_G
            if abs(step_L / x_L) + abs(step_G / x_G) < 1e-45:
                P = (1 / (x_G - 1) - theta / self.q(x_G)) * R * T / self.b
                return P, self.b * x_L - c, self.b * x_G - c
        raise AssertionError(f"the oracle did not converge at {T}")

    @precise
    def states_at_P(self, P):
        """Return T, V_l and V_g."""
        start = self.eos.saturation(P=P)
        T, volumes = min(mp.mpf(start.T), self.Tc * (1 - mp.mpf("1e-17"))), (start.V_l, start.V_g)
        slope = start.dP_dT
        T = self.Tc - (self.Pc - P) / slope if 1 - P / self.Pc < 1e-9 else T
        for _ in range(3):
            here, *volumes = self.states(T, volumes)
            T -= (here - P) / slope
        return T, *self.states(T, volumes)[1:]

    @precise
    def spinodal(self, T, V_start):
        """Return V and P where the isotherm is flat, next to `V_start`."""
        theta, x = self.theta(mp.mpf(T)), (V_start + self.c) / self.b
        x = mp.findroot(
            lambda x: theta * (2 * x + self.delta) * (x - 1) ** 2 - self.q(x) ** 2,
            (x, x * (1 + mp.mpf("1e-20"))),
        )
        return float(self.b * x - self.c), float((1 / (x - 1) - theta / self.q(x)) * R * T / self.b)

    def _values(self, T, start):
        P, V_l, V_g = self.states(T, start)
        values = {"P": P}

        def a(T):
            return self.theta(T) * R * T * self.b

        a0, a1, a2 = mp.diffs(a, T, 2)
        for phase, V in (("l", V_l), ("g", V_g)):
            x = (V + self.c) / self.b
            share, q = self.integral(x) / self.b, self.q(x) * self.b**2
            P_T = R / (self.b * (x - 1)) - a1 / q
            P_V = a0 * (2 * x + self.delta) * self.b / q**2 - R * T / (self.b * (x - 1)) ** 2
            H = P * V - R * T + (T * a1 - a0) * share
            S = R * mp.log(P * self.b * (x - 1) / (R * T)) + a1 * share
            own = {
                "V": V,
                "rho": 1 / V,
                "Z": P * V / (R * T),
                "H_dep": H,
                "S_dep": S,
                "Cv_dep": T * a2 * share,
            }
            own["Cp_dep"] = own["Cv_dep"] - R - T * P_T**2 / P_V
            values |= {f"{name}_{phase}": value for name, value in own.items()}
        values["phi"] = mp.exp(H / (R * T) - S / R)
        values["Hvap"] = values["H_dep_g"] - values["H_dep_l"]
        values["diameter"] = (1 / V_l + 1 / V_g) / 2
        return values

    @precise
    def properties(self, T):
        """Return every property, with derivatives named ``d_NAME`` and ``d2_NAME``."""
        T = mp.mpf(T)
        h, start = (self.Tc - T) * mp.mpf("1e-12"), self.states(T)[1:]
        low, values, high = (self._values(T + step, start) for step in (-h, 0, h))
        for name, value in list(values.items()):
            values[f"d_{name}"] = (high[name] - low[name]) / (2 * h)
            values[f"d2_{name}"] = (high[name] - 2 * value + low[name]) / h**2
        return {name: float(value) for name, value in values.items()}


@precise
def error(value, true):
    """Return |value/true − 1| without rounding `true`."""
    return float(abs(mp.mpf(float(value)) / mp.mpf(true) - 1))
