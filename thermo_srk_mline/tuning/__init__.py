"""`Tuning`: the record of a cubic's fit to a real fluid."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Tuning:
    """What a twin was fitted to, and how closely it follows.

    The dictionaries have an entry for each of "P", "V_l", "Hvap" and "Cp_l" that had data.

    Attributes
    ----------
    alpha_coeffs : tuple of float
        Twu's L, M and N, [-]
    c : float
        The volume translation, [m^3/mol]
    sources : dict[str, str]
        thermo's name for the correlation, or "user", [-]
    ranges : dict[str, tuple[float, float]]
        The lowest and the highest temperature of the data, [K]
    worst, mean : dict[str, float]
        The largest and the mean of |value/data − 1|, [-]
    """

    # Pickles and JSON files hold these fields by name: never rename or remove one.
    alpha_coeffs: tuple[float, ...]
    c: float
    sources: dict[str, str] = field(hash=False)
    ranges: dict[str, tuple[float, float]] = field(hash=False)
    worst: dict[str, float] = field(hash=False)
    mean: dict[str, float] = field(hash=False)

    def __str__(self) -> str:
        lines = [
            f"  {key:<4}  {low:6.1f} to {high:6.1f} K  "
            f"mean {self.mean[key]:6.2%}  worst {self.worst[key]:6.2%}  {self.sources[key]}"
            for key, (low, high) in self.ranges.items()
        ]
        L, M, N = self.alpha_coeffs
        return "\n".join([f"L = {L:.4f}, M = {M:.4f}, N = {N:.4f}, c = {self.c:.4g} m^3/mol", *lines])


def from_json(stored: dict[str, Any]) -> Tuning:
    """Undo `dataclasses.asdict`, after JSON has made lists or arrays of the tuples."""
    ranges = {key: (float(low), float(high)) for key, (low, high) in stored["ranges"].items()}
    return Tuning(**{**stored, "alpha_coeffs": tuple(map(float, stored["alpha_coeffs"])), "ranges": ranges})
