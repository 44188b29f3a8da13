"""Viscosity and thermal conductivity by entropy scaling, and surface tension. Nothing here imports thermo.

`scaling` has the formulas, `pure` and `mixture` apply them to states, and `fit` makes a fluid's `curves`.
"""
