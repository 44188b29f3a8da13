"""What an editor shows. mypy comes with the extra ``lint``."""

import re

import pytest

PROGRAM = """
from thermo_srk_mline import MLinePR, MLinePRMIX
eos = MLinePR.from_chemical("CO2")
reveal_type(eos.Psat(250.0))
reveal_type(eos.Tsat([1e6]))
reveal_type(eos.saturation(T=250.0).H_l)
reveal_type(eos.saturation(P=[1e6]).V_l)
reveal_type(eos.state(P=1e6, H=0.0).rho_mass)
reveal_type(eos.state(P=[1e6], H=0.0).T)
reveal_type(eos.state(P=1e6, H=0.0).phase)
reveal_type(MLinePRMIX.from_chemical("CO2").Psat(250.0))
eos.saturation(T=250.0, backend="fortran")
"""


def test_floats_give_floats_and_options_are_literals(tmp_path):
    mypy = pytest.importorskip("mypy.api")
    report = mypy.run(
        ["--config-file=", "--follow-imports=silent", f"--cache-dir={tmp_path}", "-c", PROGRAM]
    )[0]
    revealed = re.findall(r'Revealed type is "(?:\w+\.)*(\w+)', report)
    assert revealed == ["float", "ndarray", "float", "ndarray", "float", "ndarray", "str", "float"]
    assert re.findall(r":(\d+): error", report) == ["12"]
