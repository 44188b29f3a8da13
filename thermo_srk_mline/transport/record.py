"""`TransportSource`: the record of what a transport property was fitted to."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TransportSource:
    """A correlation for the saturated liquid or the dilute gas, and how closely the fit follows it.

    Attributes
    ----------
    method : str
        thermo's name for the correlation, [-]
    estimated : bool
        Whether it is a general estimate, and rests on no measurement of this fluid, [-]
    T_low, T_high : float
        The range that was used, [K]
    mean, worst : float
        The mean and the largest of |value/data − 1| in that range, [-]
    """

    method: str
    estimated: bool
    T_low: float
    T_high: float
    mean: float
    worst: float

    def __str__(self) -> str:
        estimate = " (an estimate)" if self.estimated else ""
        span = f"{self.T_low:.0f} to {self.T_high:.0f} K"
        return f"{self.method}{estimate}, {span}, mean {self.mean:.1%}, worst {self.worst:.1%}"
