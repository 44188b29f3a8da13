"""The mixins that make twins of thermo's classes: their options, their storage, and reading thermo's objects."""
