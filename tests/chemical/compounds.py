"""The compounds that the surveys run over."""

from chemicals import critical
from chemicals.identifiers import int_to_CAS


def _having(key: str, sources: dict) -> set[str]:
    numbers = (CAS for table in sources.values() for CAS in table[key].dropna().index)
    return {CAS if isinstance(CAS, str) else int_to_CAS(CAS) for CAS in numbers}


def all_compounds() -> list[str]:
    """Return the CAS numbers for which chemicals has Tc, Pc and omega, sorted as strings."""
    return sorted(
        _having("Tc", critical.Tc_sources)
        & _having("Pc", critical.Pc_sources)
        & _having("omega", critical.omega_sources)
    )
