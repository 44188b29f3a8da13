"""Gather a substance's constants, and the source of each."""

import csv
from functools import cache
from pathlib import Path

from chemicals import acentric, critical, miscdata

from ..substance import Substance, warn
from .identify import identify
from .mixtures import is_mixture
from .records import label, name_of, record_of

_LOOKUPS = {
    "Tc": (critical.Tc, critical.Tc_methods),
    "Pc": (critical.Pc, critical.Pc_methods),
    "omega": (acentric.omega, acentric.omega_methods),
}
_MEANINGS = {
    "Tc": "critical temperature",
    "Pc": "critical pressure",
    "omega": "acentric factor",
    "MW": "molar mass",
}
_GROUP_CONTRIBUTION = (miscdata.JOBACK, critical.WILSON_JASPERSON)


def find_substance(
    name: str,
    *,
    Tc: float | None = None,
    Pc: float | None = None,
    omega: float | None = None,
    MW: float | None = None,
    needs_omega: bool = True,
) -> Substance:
    """Identify a pure substance and take its constants from chemicals.

    Parameters
    ----------
    name : str
        Name, CAS number, formula, carbon number or refrigerant number, in any case and spacing, [-]
    Tc, Pc, omega, MW : float, optional
        Values to use in place of chemicals' defaults, [K], [Pa], [-], [g/mol]
    needs_omega : bool, optional
        If False, an acentric factor that is missing or estimated passes without complaint, [-]

    Returns
    -------
    Substance
        What was matched, its constants and their sources.

    Raises
    ------
    TypeError
        If `name` is not a string.
    ValueError
        If `name` is empty, a bare number, a mixture or unknown, or if a constant is missing.

    Warns
    -----
    SubstanceWarning
        If `name` may mean another substance, or a constant is a group-contribution estimate.

    Examples
    --------
    >>> propane = find_substance("R-290", omega=0.15)
    >>> propane.name, propane.CAS, propane.Tc, propane.sources["Tc"], propane.sources["omega"]
    ('propane', '74-98-6', 369.89, 'HEOS', 'user')
    """
    CAS, doubt = identify(name)
    record = record_of(CAS)
    if is_mixture(name_of(CAS)):
        raise ValueError(f"{name.strip()!r} was taken as {label(CAS)}, which is a mixture.")
    defaults = {key: _default(CAS, key) for key in _LOOKUPS}
    defaults["MW"] = (record.MW, "FORMULA") if record else None
    given = {"Tc": Tc, "Pc": Pc, "omega": omega, "MW": MW}
    chosen = {key: defaults[key] if value is None else (value, "user") for key, value in given.items()}
    values = {key: float(pair[0]) for key, pair in chosen.items() if pair}
    sources = {key: pair[1] if pair else "missing" for key, pair in chosen.items()}
    needed = [key for key in given if needs_omega or key != "omega"]

    if missing := [key for key in needed if key not in values]:
        raise ValueError(
            f"{name.strip()!r} was taken as {label(CAS)}, for which chemicals has no "
            f"{_join([_MEANINGS[key] for key in missing], 'or')}. "
            f"Supply {_join([f'{key}=' for key in missing], 'and')}."
        )
    if doubt:
        warn(f"Using {label(CAS)} for {name.strip()!r}, which {doubt}. Give a CAS number to be certain.")

    estimates = list(_GROUP_CONTRIBUTION)
    if any(pair and pair[1] in _GROUP_CONTRIBUTION for pair in defaults.values()):
        estimates.append(critical.ACENTRIC_DEFINITION)  # It was worked out from that Tc and Pc.
    if estimated := [key for key in needed if sources[key] in estimates]:
        used = _join([f"{key} = {values[key]:.6g} ({sources[key]})" for key in estimated], "and")
        warn(
            f"Using {used} for {label(CAS)}, from group-contribution estimates and not from measurements. "
            f"Supply {_join([f'{key}=' for key in estimated], 'and')} if you have better values."
        )
    formula = record.formula if record else ""
    return Substance(
        name_of(CAS), CAS, formula, values["Tc"], values["Pc"], values.get("omega"), values["MW"], sources
    )


def _default(CAS: str, key: str) -> tuple[float, str] | None:
    """Return chemicals' default value of a constant and the name of its method, if it has one."""
    if text := _reference_fluids().get(CAS, {}).get(key):
        return float(text), miscdata.HEOS
    value, methods = _LOOKUPS[key]
    available = methods(CAS)
    return (value(CAS, method=available[0]), available[0]) if available else None


@cache
def _reference_fluids() -> dict[str, dict[str, str]]:
    """Return the rows of chemicals' first-ranked table, which covers most everyday fluids.

    Asking chemicals for them would import pandas and load 17 tables. A test checks that the two agree.
    """
    with Path(miscdata.folder, "heos_constants.tsv").open(encoding="utf-8", newline="") as file:
        return {row["CAS"]: row for row in csv.DictReader(file, delimiter="\t")}


def _join(words: list[str], conjunction: str) -> str:
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else words[0]
