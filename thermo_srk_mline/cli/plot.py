"""``srk-mline plot``"""

from __future__ import annotations

import io
from argparse import Namespace
from pathlib import Path

from .. import plots
from .arguments import PICTURES
from .fluids import several

#: Drawn beside a lone fluid's vapour pressure, from the paper's Figure 7.
_COMPANIONS = ("argon", "ethane", "benzene")


def run(options: Namespace) -> str:
    """Write one picture, or a sheet of all. Fluids after the first appear in the vapour pressure."""
    from matplotlib.figure import Figure

    path = Path(options.output)
    figure = Figure(figsize=(6.4, 4.4) if options.kind else (12.0, 16.0), layout="constrained")
    file_type = path.suffix[1:].lower()
    if file_type not in ("png", "pdf", "svg", "jpg", "jpeg", "eps"):
        raise ValueError(f"{path.name!r} must end in .png, .pdf, .svg, .jpg or .eps")
    if not path.parent.is_dir():
        raise ValueError(f"there is no folder {str(path.parent)!r}")
    if len(options.fluids) > 1 and options.kind not in (None, "vapor_pressure"):
        raise ValueError(f"{options.kind} shows one fluid, not {len(options.fluids)}")
    fluids = several(options)
    eos = fluids[0]
    if options.kind:
        getattr(plots, options.kind)(fluids if options.kind == "vapor_pressure" else eos, figure.subplots())
    else:
        if len(fluids) == 1:
            others = (type(eos).from_chemical(name) for name in _COMPANIONS)
            fluids += [other for other in others if abs(other.Tc / eos.Tc - 1.0) > 0.05]
        *panels, last = figure.subplots(4, 2).flat
        for kind, ax in zip(PICTURES, panels, strict=True):
            if kind == "heat_capacity" and eos.HeatCapacityGas is None:
                ax.set_axis_off()
                ax.text(0.5, 0.5, "No ideal-gas Cp is known for this fluid.", ha="center")
            else:
                getattr(plots, kind)(fluids if kind == "vapor_pressure" else eos, ax)
        plots.errors(eos, last, quantity="P")
    picture = io.BytesIO()
    figure.savefig(picture, format=file_type, dpi=110)
    path.write_bytes(picture.getvalue())
    return f"Wrote {path}"
