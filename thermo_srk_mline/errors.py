"""The package's exceptions."""

from chemicals.exceptions import PhaseExistenceImpossible
from fluids.numerics import NoSolutionError


class SaturationRangeError(PhaseExistenceImpossible, NoSolutionError, ValueError):
    """There is no saturated state at the given temperature or pressure.

    It is a `ValueError`, and also what thermo raises above the critical point
    (`PhaseExistenceImpossible`) and when too cold (`NoSolutionError`).
    """


class NoStateError(NoSolutionError, ValueError):
    """No stable state meets the specification of a flash."""


class ThreePhaseWarning(UserWarning):
    """`MLineFlashVL` has returned the best two phases where a third would form."""
