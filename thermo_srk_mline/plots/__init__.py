"""Pictures of any fluid. This package needs the extra ``plot``.

Each function takes a fluid's name (for SRK) or a pure twin, draws on `ax` or on a new figure, and
returns the axes. `units` is "si", "metric" or "us". Lines are the equation of state. Markers are the real
fluid, where chemicals or thermo have data for it.
"""

from ..numerics.extras import needs_extra

with needs_extra("plot", "matplotlib"):
    from .diagrams import ph, ts
    from .paper import densities, errors, heat_capacity, latent_heat, maxwell, s_function, vapor_pressure

__all__ = [
    "densities",
    "errors",
    "heat_capacity",
    "latent_heat",
    "maxwell",
    "ph",
    "s_function",
    "ts",
    "vapor_pressure",
]
