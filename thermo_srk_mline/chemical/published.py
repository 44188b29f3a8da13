"""The fluids whose published constants and ideal-gas Cp the package carries, because chemicals lacks them.

``published.csv`` holds the numbers and their citations.
"""

from functools import cache
from typing import NamedTuple

from .tables import own_table


class Published(NamedTuple):
    """One row of the table."""

    formula: str
    source: str
    constants: dict[str, float]  # Tc, Pc, omega and MW
    Tt: float | None
    Tmax: float  # Where the equation ends
    c0: float  # The ideal gas's Cp/R at 0 K
    einstein_terms: list[tuple[float, float]]  # Each term's weight, and its temperature in K


@cache
def published_fluids() -> dict[str, Published]:
    """Return the table's fluids by CAS number."""
    return {row["CAS"]: _parse(row) for row in own_table("published.csv")}


def _parse(row: dict[str, str]) -> Published:
    weights, temperatures = (map(float, row[column].split(";")) for column in ("n", "theta"))
    return Published(
        formula=row["formula"],
        source=row["source"],
        constants={key: float(row[key]) for key in ("Tc", "Pc", "omega", "MW")},
        Tt=float(row["Tt"]) if row["Tt"] else None,
        Tmax=float(row["Tmax"]),
        c0=float(row["c0"]),
        einstein_terms=list(zip(weights, temperatures, strict=True)),
    )
