"""The pictures."""

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from thermo_srk_mline import MLinePRTranslatedConsistent, MLineSRK, plots
from thermo_srk_mline.cli.arguments import PICTURES

matplotlib.use("agg")


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("kind", PICTURES)
@pytest.mark.parametrize(
    "fluid", ["helium", MLinePRTranslatedConsistent.from_chemical("benzene")], ids=["SRK", "PR"]
)
def test_each_picture_has_units_and_data(kind, fluid):
    ax = Figure().subplots()
    assert getattr(plots, kind)(fluid, ax=ax) is ax
    assert ax.get_xlabel().endswith("]")
    assert ax.get_ylabel().endswith("]")
    assert len(legend(ax)) >= 2
    assert all(np.isfinite(line.get_xydata()).all() for line in ax.lines)


def test_the_command_line_offers_every_picture():
    assert sorted(PICTURES) == plots.__all__


def test_reference_data_is_labelled_as_what_it_is(ethane):
    ax = plots.vapor_pressure(["ethane", "helium", ethane])
    assert legend(ax) == [
        "ethane",
        "helium",
        "Tc = 305.4 K",
        "VDI Heat Atlas table",
        "thermo's HEOS_FIT correlation",
    ]
    T, P = ax.lines[3].get_data()
    assert P == pytest.approx(MLineSRK.from_chemical("ethane").Psat(T) / 1e5, rel=0.06)
    assert not any("VDI" in label for label in legend(plots.densities(ethane, van_der_waals=False)))


def test_errors_show_each_contender():
    ax = plots.errors("ethane", Figure().subplots())
    worst = {line.get_label(): line.get_ydata().max() for line in ax.lines}
    assert (
        worst["universal"]
        < 1e-14
        < worst["thermo SRK"]
        < worst["quintic (refit)"]
        < worst["quintic (derive)"]
    )
