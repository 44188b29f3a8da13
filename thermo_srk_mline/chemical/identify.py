"""Decide which substance a piece of text means.

chemicals' own `search_chemical` is not used: it also reads text as an atomic number or as SMILES,
and does not tell how it matched.
"""

import re

from chemicals.critical import Tc_methods
from chemicals.elements import periodic_table
from chemicals.identifiers import check_CAS

from . import everyday
from .formulas import match_formula
from .mixtures import is_mixture
from .names import match_principal_name, match_synonym
from .records import all_records, common_records, label, record_of, tabulated_names
from .spelling import name_key, refrigerant_key, tidy

_LONGEST_CHAIN = 50  # Beyond this a bare carbon number may be a fullerene, such as C60.


def identify(name: str) -> tuple[str, str | None]:
    """Return the CAS number that `name` means, and any reason for doubt.

    The reason is a predicate, to follow the name in a sentence. See `find_substance` for the errors.
    """
    if not isinstance(name, str):
        raise TypeError(f"The name of a substance must be a string, not {type(name).__name__}.")
    text = tidy(name)
    if not name_key(text):
        raise ValueError("The name of the substance is empty. Give a name, a CAS number or a formula.")
    if number := re.fullmatch(r"0*([1-9][0-9]{1,9}-[0-9]{2}-[0-9])", text.replace(" ", "")):
        text = number[1]
    elif re.fullmatch(r"[-+.,\d ]+([eE][-+]?\d+)?", text):
        raise ValueError(
            f"{text!r} is a bare number, which names no substance. "
            "Write a CAS number with its hyphens (74-84-0), and a refrigerant with its R (R170)."
        )
    if is_mixture(text):
        raise ValueError(f"{text!r} is a mixture, not a pure substance. Name one of its components.")
    if number:
        return _known_CAS(text), None

    listed = everyday.look_up(text)
    # The table ignores case, but Co, No and Hf are elements of their own.
    if listed and not (text in periodic_table and listed[0] != periodic_table[text].CAS_standard):
        CAS, loose = listed
        return CAS, "can also mean an isomer, a relative or a solution in water" if loose else None
    if refrigerant_key(text):
        raise ValueError(f"{text!r} is not a known refrigerant number. Give the fluid's name or CAS number.")
    for match in (_match_carbon_number, match_principal_name, match_formula, match_synonym):
        if found := match(text):
            return found
    raise ValueError(f"{text!r} is not a name or formula that chemicals knows. Try the CAS number.")


def _known_CAS(CAS: str) -> str:
    """Return `CAS` if chemicals has anything under that very number."""
    if record_of(CAS) or CAS in tabulated_names() or Tc_methods(CAS):
        return CAS
    if not check_CAS(CAS):
        raise ValueError(f"{CAS!r} is not a valid CAS number: its check digit is wrong.")
    # Such cross-references are obsolete numbers, but also those of isomers, polymers and mixtures.
    other = all_records().search_name(CAS)
    hint = (
        f" It mentions that number under {label(other.CASs)}; ask for that if you mean it." if other else ""
    )
    raise ValueError(f"chemicals has no substance with the CAS number {CAS}.{hint}")


def _match_carbon_number(text: str) -> tuple[str, None] | None:
    """Match C7 or nC7 to the normal alkane."""
    match = re.fullmatch(r"(n?)c([1-9]\d?)", name_key(text))
    if not match or (not match[1] and int(match[2]) > _LONGEST_CHAIN):
        return None
    chain = "C" * int(match[2])
    record = common_records().search_smiles(chain) or all_records().search_smiles(chain)
    if not record:
        raise ValueError(f"{text!r} is the normal alkane of {match[2]} carbons, which chemicals lacks.")
    return record.CASs, None
