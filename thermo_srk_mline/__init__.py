"""Closed-form saturation for thermo's cubic equations of state."""

__version__ = "0.1.0"
