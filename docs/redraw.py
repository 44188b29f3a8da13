"""Redraw the pictures in the docs: ``python docs/redraw.py``."""

from pathlib import Path

from thermo_srk_mline.cli import main

PICTURES = {
    "maxwell": "ethane --kind maxwell",
    "s_function": "ethane --kind s_function",
    "densities_argon": "argon --kind densities",
    "densities_ethane": "ethane --kind densities",
    "heat_capacity": "ethane --kind heat_capacity",
    "latent_heat": "ethane --kind latent_heat --method quintic --coefficients published",
    "vapor_pressure": "argon methane ethane butane hexane heptane benzene --kind vapor_pressure",
    "errors": "ethane --kind errors",
}

if __name__ == "__main__":
    for name, arguments in PICTURES.items():
        if status := main(
            ["plot", *arguments.split(), "-o", str(Path(__file__).parent / "images" / f"{name}.png")]
        ):
            raise SystemExit(status)
