"""``srk-mline plot``"""

from __future__ import annotations

import io
from argparse import Namespace
from math import log
from pathlib import Path

from tqdm import tqdm

from .. import plots
from ..chemical import find_substance
from .arguments import PICTURES
from .equations import several, warn_of_idle_reference

#: Drawn beside a lone fluid's vapour pressure, from the paper's Figure 7, if they are of its size.
_COMPANIONS = ("argon", "ethane", "benzene")
#: The pictures that need an ideal-gas Cp.
_CALORIC = ("ph", "ts", "heat_capacity")
#: The sizes of the sheet and of the two diagrams.
_INCHES = {None: (12.0, 21.0), "ph": (8.0, 6.0), "ts": (8.0, 6.0)}


def run(options: Namespace) -> str:
    """Write one picture, or a sheet of all. Fluids after the first appear in the vapour pressure."""
    from matplotlib.figure import Figure

    path = Path(options.output)
    figure = Figure(figsize=_INCHES.get(options.kind, (6.4, 4.4)), layout="constrained")
    file_type = path.suffix[1:].lower()
    if file_type not in ("png", "pdf", "svg", "jpg", "jpeg", "eps"):
        raise ValueError(f"{path.name!r} must end in .png, .pdf, .svg, .jpg or .eps")
    if not path.parent.is_dir():
        raise ValueError(f"there is no folder {str(path.parent)!r}")
    fluids = several(options)
    if len(fluids) > 1 and options.kind not in (None, "vapor_pressure"):
        raise ValueError(f"{options.kind} shows one fluid, not {len(fluids)}")
    eos = fluids[0]
    if options.kind not in (None, "ph", "ts"):
        warn_of_idle_reference(options)
    if options.kind:
        panels = {options.kind: figure.subplots()}
    else:
        if len(fluids) == 1:
            near = [name for name in _COMPANIONS if 0.05 < abs(log(find_substance(name).Tc / eos.Tc)) < 0.9]
            fluids += [type(eos).from_chemical(name, tuned=options.tuned) for name in near]
        *others, last = figure.subplots(5, 2).flat
        panels = dict(zip(PICTURES, others, strict=True))
        plots.errors(eos, last, quantity="P")
    for kind, ax in tqdm(panels.items(), unit="picture", delay=1.0, leave=False, disable=None):
        if options.kind is None and kind in _CALORIC and eos.HeatCapacityGas is None:
            ax.set_axis_off()
            ax.text(0.5, 0.5, "No ideal-gas Cp is known for this fluid.", ha="center")
        else:
            getattr(plots, kind)(fluids if kind == "vapor_pressure" else eos, ax, units=options.units)
    picture = io.BytesIO()
    figure.savefig(picture, format=file_type, dpi=110)
    try:
        path.write_bytes(picture.getvalue())
    except OSError as error:
        raise OSError(f"could not write {str(path)!r}: {error.strerror}") from None
    return f"Wrote {path}"
