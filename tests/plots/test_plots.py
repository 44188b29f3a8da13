"""The pictures."""

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from thermo_srk_mline import MLinePRTranslatedConsistent, MLineSRK, plots
from thermo_srk_mline.cli.arguments import MIXTURE_PICTURES, PICTURES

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
    assert sorted({*PICTURES, *MIXTURE_PICTURES}) == plots.__all__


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


def test_titles_name_what_was_typed_and_the_method():
    title = plots.densities(MLineSRK.from_chemical("R170", method="quintic"), Figure().subplots()).get_title()
    assert "R170 (ethane)" in title
    assert "quintic" in title
    assert "universal" not in plots.densities("ethane", Figure().subplots()).get_title()


def test_curves_start_at_the_triple_point():
    assert plots.latent_heat("CO2", Figure().subplots()).lines[0].get_xdata().min() == pytest.approx(216.592)


@pytest.mark.parametrize(
    ("kind", "labels", "first"),
    [("ph", ("h [kJ/kg]", "P [bar]"), (200.0, 2.93)), ("ts", ("s [kJ/(kg K)]", "T [°C]"), (1.0, 0.0))],
)
def test_a_cycle(kind, labels, first):
    eos = MLinePRTranslatedConsistent.from_chemical("R134a", reference="IIR")
    cycle = [eos.state(T=273.15, VF=0.0), eos.state(T=273.15, VF=1.0), eos.state(T=330.0, P=10e5)]
    ax = getattr(plots, kind)(eos, Figure().subplots(), cycle=cycle, units="metric")
    corners = [line.get_xydata()[0] for line in ax.lines if line.get_marker() == "o"]
    assert (ax.get_xlabel(), ax.get_ylabel()) == labels
    assert len(corners) == 3
    assert corners[0] == pytest.approx(first, abs=0.03)
    assert {"saturation", "vapour fraction", "cycle"} <= set(legend(ax))
    assert {"0.5", "1", "2", "3"} <= {text.get_text() for text in ax.texts}
    with pytest.raises(ValueError, match="not a state of this MLineSRK"):
        getattr(plots, kind)(MLineSRK.from_chemical("R134a"), Figure().subplots(), cycle=cycle)
