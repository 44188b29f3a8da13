import pytest

from thermo_srk_mline.cli import main


@pytest.fixture
def run(capsys):
    """Run a command, and return its status, output and errors. A string is split, and a list is not."""

    def call(*parts):
        words = [word for each in parts for word in (each.split() if isinstance(each, str) else each)]
        try:
            status = main(words)
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call
