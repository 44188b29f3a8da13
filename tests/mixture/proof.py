"""An independent check of mixture states, from thermo's a, b and fugacities and a brute-force search."""

import numpy as np
from fluids.constants import R
from scipy.optimize import linprog


class Cubic:
    """The textbook fugacities at one T and P for each point, of many compositions: (points, trials, N)."""

    def __init__(self, eos, T, P):
        self.b = np.array(getattr(eos, "b0s", eos.bs))
        self.plus, self.minus = (1 + 2**0.5, 1 - 2**0.5) if "PR" in type(eos).__name__ else (1.0, 0.0)
        if "VDW" in type(eos).__name__:
            self.plus = 0.0
        roots = np.sqrt([eos.a_alphas_vectorized(each) for each in T.tolist()]) / (R * T[:, None])
        self.A = roots[:, :, None] * roots[:, None] * (1 - np.array(eos.kijs)) * P[:, None, None]
        self.B = self.b * (P / (R * T))[:, None]

    def ln_phi(self, w):
        """Return ln φ on the root of least Gibbs energy."""
        pulls = w @ self.A
        A, B = (pulls * w).sum(-1), (w * self.B[:, None]).sum(-1)
        u, v = (self.plus + self.minus) * B, self.plus * self.minus * B * B
        c2, c1, c0 = u - B - 1, A + v - u * (1 + B), -A * B - v * (1 + B)
        found = []
        # Newton's method is monotonic from beyond the outer roots, and goes on to the only one if need be.
        for Z in (B * (1 + 1e-9), 1 + B):
            low, high = B, 1 + B
            for _ in range(70):
                miss = ((Z + c2) * Z + c1) * Z + c0
                low, high = np.where(miss < 0, Z, low), np.where(miss < 0, high, Z)
                step = miss / ((3 * Z + 2 * c2) * Z + c1)
                Z = np.where((Z - step >= low) & (Z - step <= high), Z - step, np.sqrt(low * high))
                if not (abs(step) > 1e-13 * Z).any():
                    break
            spread = self.plus - self.minus
            integral = np.log1p(spread * B / (Z + self.minus * B)) / (spread * B) if spread else 1 / Z
            shares = self.B[:, None] / B[..., None]
            attraction = (2 * pulls - A[..., None] * shares) * integral[..., None]
            found.append(shares * (Z - 1)[..., None] - np.log(Z - B)[..., None] - attraction)
        return np.where(((found[0] - found[1]) * w).sum(-1, keepdims=True) < 0, *found)

    def lowest(self, ln_f, known, starts=12, turns=40):
        """Return the tangent-plane distances and compositions that many substitutions reach."""
        points, N = ln_f.shape
        rng = np.random.default_rng(1)
        common = np.vstack([np.eye(N) + 1e-6, rng.dirichlet([0.5] * N, starts)])
        near = [each[:, None] * np.exp(rng.normal(0, s, (3, N))) for each in known for s in (0.1, 1.0)]
        w = np.concatenate([np.broadcast_to(common, (points, *common.shape)), *near], axis=1)
        w = w * np.isfinite(ln_f)[:, None]
        least, where = np.full(w.shape[:2], np.inf), w.copy()
        for _ in range(turns):
            w = w / w.sum(-1, keepdims=True)
            ln_W = ln_f[:, None] - self.ln_phi(w)
            tpd = np.where(w > 0, w * (np.log(w) - ln_W), 0).sum(-1)
            where, least = np.where((tpd < least)[..., None], w, where), np.fmin(least, tpd)
            w = np.exp(ln_W - ln_W.max(-1, keepdims=True))
        return least, where


def phases(state):
    """Return x, y and VF of the states that exist, flat, with one phase as both."""
    exists, N = np.isfinite(np.ravel(state.T)), state.xs.shape[-1]
    xs, ys = (each.reshape(-1, N)[exists] for each in (state.xs, state.ys))
    return exists, np.where(np.isnan(xs), ys, xs), np.where(np.isnan(ys), xs, ys), np.ravel(state.VF)[exists]


def least_distance(eos, state, **effort):
    """Return how far any trial phase lies above each state's tangent plane. Below 0 it is not stable."""
    exists, x, y, _ = phases(state)
    with np.errstate(all="ignore"):
        cubic = Cubic(eos, np.ravel(state.T)[exists], np.ravel(state.P)[exists])
        ln_f = np.maximum(*(np.log(w) + cubic.ln_phi(w[:, None])[:, 0] for w in (x, y)))
        return cubic.lowest(ln_f, (x, y), **effort)[0].min(axis=1)


def imbalance(state):
    """Return the worst balance of a component, relative to that component, beyond the rounding of VF."""
    exists, x, y, VF = phases(state)
    z, VF = state.zs.reshape(-1, x.shape[1])[exists], VF[:, None]
    error = np.maximum(abs((1 - VF) * x + VF * y - z) - 1.2e-16 * x, 0) / np.maximum(z, 1e-300)
    return np.maximum(error.max(axis=1), np.maximum(abs(x.sum(1) - 1), abs(y.sum(1) - 1)))


def fugacity_gaps(eos, state):
    """Return the greatest difference in ln f between two phases, by thermo."""
    exists, xs, ys, _ = phases(state)
    gaps = []
    Ts, Ps, names = (np.ravel(each)[exists] for each in (state.T, state.P, state.phase))
    for T, P, x, y, phase in zip(Ts, Ps, xs, ys, names, strict=True):
        if len(phase) == 2:
            dense, light = (eos.to(T=float(T), P=float(P), zs=w.tolist()) for w in (x, y))
            of_x = getattr(dense, "lnphis_l", None) or dense.lnphis_g
            of_y = getattr(light, "lnphis_g" if phase == "VL" else "lnphis_l", None)
            of_y = of_y or getattr(light, "lnphis_l", None) or light.lnphis_g
            both = (x > 1e-250) & (y > 1e-250)
            gaps.append(abs(np.log(x[both] / y[both]) + np.subtract(of_x, of_y)[both]).max())
    return np.array(gaps)


def _cheapest(costs, shares):
    """Among nearly equal columns, rounding can make either of HiGHS's methods give up."""
    for method in ("highs-ds", "highs-ipm"):
        best = linprog(
            costs, A_eq=shares, b_eq=np.ones(len(shares)), method=method, options={"presolve": False}
        )
        if best.success:
            return best
    raise AssertionError(best.message)


def count_phases(eos, T, P, z):
    """Count the phases of least Gibbs energy, by linear programming over more and more trial phases."""
    cubic, present = Cubic(eos, np.array([T]), np.array([P])), z > 0
    ws = np.vstack([z, np.eye(len(z))[present]])
    with np.errstate(all="ignore"):
        for _ in range(60):
            G = np.where(ws > 0, ws * (np.log(ws) + cubic.ln_phi(ws[None])[0]), 0).sum(1)
            best = _cheapest(1e3 * G, ws.T[present] / z[present, None])
            ln_f = np.full((1, len(z)), -np.inf)
            ln_f[0, present] = 1e-3 * best.eqlin.marginals / z[present]
            used = ws[best.x > 0]
            tpd, found = cubic.lowest(ln_f, used[:, None], turns=25)
            if tpd.min() > -1e-9:
                break
            ws = np.vstack([ws, found[0, tpd[0] < -1e-10]])
        for _ in range(100):  # Several trial phases may stand for one.
            used = np.exp(ln_f - cubic.ln_phi(used[None])[0])
            used /= used.sum(1, keepdims=True)
    distinct = []
    for w in used:
        if all(abs(w - other).max() > 5e-3 for other in distinct):
            distinct.append(w)
    return len(distinct)


def assert_equilibrium(eos, state):
    """Check all that is promised of the states that exist."""
    assert np.isfinite(state.T).any()
    assert imbalance(state).max() < 1e-10
    assert fugacity_gaps(eos, state).max(initial=0.0) < 1e-9
    assert least_distance(eos, state).min() > -1e-8
