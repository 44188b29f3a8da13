"""``python -m thermo_srk_mline`` is ``srk-mline``."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
