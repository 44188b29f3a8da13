"""The mixins that make twins of thermo's classes: options, storage, and reading thermo's objects."""
