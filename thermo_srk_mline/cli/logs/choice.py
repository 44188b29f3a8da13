"""Which columns specify the state: those that ``--given`` names, or else those whose headers say so."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from ..quantities import KINDS, convert
from . import headers
from .cells import is_number
from .headers import Header, understood
from .text import Row

#: Two headers of the command's own output.
PHASE, FRACTION = "phase [-]", "VF [-]"
_KINDS = {kind.lower(): kind for kind in KINDS if kind != "MW"}
_KIND = rf"\s*({'|'.join(_KINDS)})(_mass)?\s*"
_HOW = 'Name the columns by header or by number, as in --given "T=inlet [°C],P=3 [bar]"'


class Wish(NamedTuple):
    """One part of ``--given``: a quantity, and perhaps its column."""

    kind: str
    per_mass: bool
    column: str


class Column(NamedTuple):
    """A specification, and its place in a row."""

    place: int
    kind: str
    unit: str
    #: Whether numbers without a unit are per kilogram.
    per_mass: bool


def wishes(texts: Sequence[str]) -> list[Wish]:
    """Read ``--given``. A header may have commas in it."""
    found = []
    for text in texts:
        for part in re.split(rf"(?i),(?={_KIND.replace('(', '(?:')}(?:[=,]|$))", text):
            match = re.fullmatch(rf"(?is){_KIND}(?:=(.+))?", part)
            if not match:
                raise ValueError(
                    f"--given takes {', '.join(_KINDS.values())}, alone or as in T=COLUMN, not {part!r}"
                )
            found.append(Wish(_KINDS[match[1].lower()], bool(match[2]), (match[3] or "").strip()))
    return found


def _same(one: str, other: str) -> bool:
    return one.casefold().split() == other.casefold().split()


def _places(wish: Wish, titles: list[str]) -> list[int]:
    """Return the columns that a wish could mean, by the closest kind of match that any has."""
    if not wish.column:
        return [place for place, title in enumerate(titles) if understood(title).kind == wish.kind]
    name = headers.split(wish.column, wish.kind).name
    for matches in (
        lambda title: title == wish.column,
        lambda title: _same(title, wish.column),
        lambda title: _same(headers.split(title, wish.kind).name, wish.column),
        lambda title: _same(title, name) or _same(headers.split(title, wish.kind).name, name),
    ):
        if found := [place for place, title in enumerate(titles) if matches(title)]:
            return found
    return []


def serving(titles: list[str], wanted: list[Wish]) -> list[int]:
    """Return the columns whose headers make them specifications."""
    if wanted:
        return [place for wish in wanted for place in _places(wish, titles)[:1]]
    return [place for place, title in enumerate(titles) if understood(title).kind]


def _listed(titles: Sequence[str]) -> str:
    return ", ".join(f"{title!r:.50}" for title in titles[:12]) + (", …" if len(titles) > 12 else "")


def _column(place: int, title: str, header: Header, per_mass: bool = False) -> Column:
    """Return a column, once its unit has proved usable."""
    try:
        if header.kind == "P" and header.is_gauge:
            raise ValueError("it is a gauge pressure: give an absolute one")
        convert(1.0, header.unit, header.kind)
    except ValueError as error:
        hint = f'. To say which unit it is in, write --given "{header.kind}={place + 1} [UNIT]"'
        raise ValueError(f"in column {title!r}, {error}{hint * ('gauge' not in str(error))}") from None
    return Column(place, header.kind, header.unit, per_mass or header.is_per_mass)


def _wished(wish: Wish, titles: list[str]) -> Column:
    asked, places = headers.split(wish.column, wish.kind), _places(wish, titles)
    if not places and asked.name.isdecimal() and 1 <= int(asked.name) <= len(titles):
        places = [int(asked.name) - 1]
    if not places:
        missing = f"is {wish.column!r}" if wish.column else f"has a header for {wish.kind}"
        raise ValueError(f"none of the {len(titles)} columns {missing}: {_listed(titles)}. {_HOW}")
    if len(places) > 1:
        numbers = " and ".join(str(place + 1) for place in places[:12])
        raise ValueError(
            f"columns {numbers} could be {wish.kind}: {_listed([titles[place] for place in places])}. "
            f"Choose one, as in --given {wish.kind}={places[0] + 1}"
        )
    title = titles[places[0]]
    header = headers.split(title, wish.kind)._replace(kind=wish.kind)
    if asked.unit and not _same(title, wish.column):
        if header.unit.lower().rstrip(")").endswith(("g", "gauge")) and wish.kind == "P":
            _column(places[0], title, header)  # No other unit makes a gauge pressure absolute.
        header = header._replace(unit=asked.unit)
    elif asked.unit and headers.suits(asked.unit, wish.kind):
        header = header._replace(unit=asked.unit)
    return _column(places[0], title, header, wish.per_mass)


def _candidates(titles: list[str], data: list[Row], fixed: Sequence[str]) -> dict[int, Header]:
    """Return the columns that could specify the state, by their places."""
    found = {place: understood(titles[place]) for place in serving(titles, [])}
    for place, header in list(found.items()):
        # A historian's "Quality" is Good or Bad, and a bare t beside a temperature is the time.
        is_time = header.name == "t" and sum(other.kind == "T" for other in found.values()) > 1
        is_text = not any(is_number(row.cells[place]) for row in data if place < len(row.cells))
        if len(found) + len(fixed) > 2 and not header.unit and (is_time or is_text):
            del found[place]
    return found


def _too_many(titles: list[str], found: dict[int, Header], fixed: Sequence[str]) -> ValueError:
    first_of_each = {header.kind: place for place, header in reversed(found.items())}
    places = sorted(place for kind, place in first_of_each.items() if kind not in fixed)[: 2 - len(fixed)]
    example = ",".join(f"{found[place].kind}={place + 1}" for place in places)
    return ValueError(
        f"{len(found)} columns could specify the state: {_listed([titles[place] for place in found])}. "
        f"Choose {'one' if fixed else 'two'} by header or by number, as in --given {example}"
    )


def _too_few(titles: list[str], fixed: Sequence[str]) -> ValueError:
    """Return the error, unless the cause is a unit that does not suit its header: that is raised."""
    for place, title in enumerate(titles):
        header = understood(title)
        named = headers.kind_named(header.name)
        if named and header.unit and not header.kind and (len(header.name) > 1 or header.name in "TP"):
            _column(place, title, header._replace(kind=named))
    have = f"the headers are {_listed(titles)}" if any(titles) else "the file has no header"
    others = ", ".join(kind for kind in _KINDS.values() if kind not in fixed)
    need = f"beside {fixed[0]}, a state needs one" if fixed else "a state needs two"
    return ValueError(f"{need} of {others}, but {have}. {_HOW}")


def _recognised(titles: list[str], data: list[Row], fixed: Sequence[str]) -> list[Column]:
    """Return the columns that the headers make specifications, if those are as many as needed."""
    found, needed = _candidates(titles, data, fixed), 2 - len(fixed)
    first = {header.kind: place for place, header in reversed(found.items())}
    if len(first.keys() - fixed) < needed:
        raise _too_few(titles, fixed)
    if not fixed and {PHASE, FRACTION} <= {*titles} and {"T", "P"} <= first.keys():
        warnings.warn(
            "The file has states already. They are found again from T and P, or from T and VF for a pure "
            "fluid in two phases. --given chooses other columns.",
            stacklevel=1,
        )
        found = {first[kind]: found[first[kind]] for kind in "TP"}
    if len(found) > needed:
        raise _too_many(titles, found, fixed)
    for place, header in found.items():
        if not headers.kind_named(header.name):
            warnings.warn(f"Column {titles[place]!r} is taken for {header.kind}, by its unit.", stacklevel=1)
    return [_column(place, titles[place], header) for place, header in found.items()]


def specifications(
    titles: list[str], data: list[Row], wanted: list[Wish], fixed: Sequence[str]
) -> list[Column]:
    """Return the columns that make two specifications with those that are `fixed` for all the rows."""
    columns = [_wished(wish, titles) for wish in wanted] or _recognised(titles, data, fixed)
    one, other = *fixed, *(column.kind for column in columns)
    if one == other:
        raise ValueError(f"{one} is given twice")
    if len({column.place for column in columns}) < len(columns):
        raise ValueError("--given names one column twice")
    return columns
