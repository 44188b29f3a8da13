import pytest

from thermo_srk_mline import MLineSRK


@pytest.fixture
def ethane():
    """The fluid of the reference states."""
    return MLineSRK(Tc=305.4, Pc=48.8e5, omega=0.099, T=220.0, P=1e5)


@pytest.fixture(params=["numpy", "numba"])
def backend(request):
    pytest.importorskip(request.param)
    return request.param
