"""Recognise the names of mixtures, many of which chemicals takes for one pure compound."""

import re

from chemicals.identifiers import mixture_from_any

from .spelling import name_key, refrigerant_key

_NAMES = """
    air, dry air, humid air, moist air, compressed air, liquid air, 132259-10-0, R729,
    natural gas, liquefied natural gas, compressed natural gas, natural gas liquids, LNG, CNG, NGL,
    LPG, LP gas, liquefied petroleum gas, liquid petroleum gas, autogas, condensate, gas condensate,
    syngas, synthesis gas, biogas, landfill gas, flue gas, fuel gas, exhaust gas, town gas, coal gas,
    water gas, producer gas, refinery gas, shale gas, sour gas, acid gas, coke oven gas, gas,
    gasoline, petrol, benzine, diesel, diesel fuel, diesel oil, biodiesel, kerosene, kerosine,
    jet fuel, Jet A, Jet A-1, JP-4, JP-5, JP-8, RP-1, avgas, E10, E85, naphtha, petroleum, petroleum ether,
    ligroin, oil, crude, crude oil, fuel oil, gas oil, heating oil, mineral oil, vegetable oil,
    white spirit, mineral spirits, turpentine, paraffin, paraffin oil, paraffin wax, asphalt, bitumen,
    BTX, BTEX, xylene, xylenes, mixed xylenes, 1330-20-7, cresols, butanes, butenes, pentanes, hexanes,
    heptanes, NOx, SOx, brine, seawater, salt water, formalin, aqueous ammonia, ammonia water,
    ammonium hydroxide, muriatic acid, aqua regia, oleum, vinegar, bleach, antifreeze, methylated spirits,
    Dowtherm, Dowtherm A, Therminol VP-1, SES36
"""
_KEYS = frozenset(name_key(name.strip()) for name in _NAMES.split(","))


def is_mixture(text: str) -> bool:
    """Return whether `text` names a mixture, a refrigerant blend, or a cut such as C7+ or C4-C5."""
    key = refrigerant_key(text) or name_key(text)
    if key in _KEYS or re.fullmatch(r"r[45]\d\d[a-z]?|c\d+\+", key):
        return True
    cut = re.fullmatch(r"c(\d+)(?:[,/]|/?c|toc?)(\d+)", key)
    if cut and int(cut[1]) < int(cut[2]):
        return True
    if re.search(r"(?i)\bmix(ed|t|tures?)\b", text):
        return True
    try:
        mixture_from_any(text)
    except ValueError:
        return False
    return True
