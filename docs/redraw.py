"""Redraw the pictures in the docs: ``python docs/redraw.py``."""

from pathlib import Path

from matplotlib.figure import Figure

from thermo_srk_mline import MLinePRTranslatedConsistent, plots
from thermo_srk_mline.cli import main

FOLDER = Path(__file__).parent / "images"
PICTURES = {
    "maxwell": "ethane --kind maxwell",
    "s_function": "ethane --kind s_function",
    "densities_argon": "argon --kind densities",
    "densities_ethane": "ethane --kind densities",
    "heat_capacity": "ethane --kind heat_capacity",
    "latent_heat": "ethane --kind latent_heat --method quintic --coefficients published",
    "vapor_pressure": "argon methane ethane butane hexane heptane benzene --kind vapor_pressure",
    "errors": "ethane --kind errors",
    "envelope": "methane=90,ethane=7,propane=3 --kind envelope --eos PR",
}


def draw_cycle(kind: str) -> None:
    """Draw the refrigeration cycle of docs/states.md."""
    eos = MLinePRTranslatedConsistent.from_chemical("R134a", tuned=True, reference="IIR")
    suction, condensate = eos.state(T=263.15, VF=1.0), eos.state(T=313.15, VF=0.0)
    work = (eos.state(P=condensate.P, S=suction.S).H - suction.H) / 0.75
    discharge, throttled = (
        eos.state(P=condensate.P, H=suction.H + work),
        eos.state(P=suction.P, H=condensate.H),
    )
    figure = Figure(figsize=(8.0, 5.5), layout="constrained")
    getattr(plots, kind)(
        eos, figure.subplots(), cycle=[suction, discharge, condensate, throttled], units="metric"
    )
    figure.savefig(FOLDER / f"{kind}.png", dpi=110)


if __name__ == "__main__":
    draw_cycle("ph")
    draw_cycle("ts")
    for name, arguments in PICTURES.items():
        if status := main(["plot", *arguments.split(), "-o", str(FOLDER / f"{name}.png")]):
            raise SystemExit(status)
