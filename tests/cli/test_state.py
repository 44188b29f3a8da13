"""``srk-mline state`` and ``fluids``, and the options that choose the fluid."""

import json

import pytest

from thermo_srk_mline import MLinePRTranslatedConsistent, MLineSRK


def rows(run, *words):
    return json.loads(run(*words, "--format json")[1], parse_constant=pytest.fail)["rows"]


@pytest.mark.parametrize(
    ("words", "specs"),
    [
        ("-P 3bar -H 300kJ/kg", {"P": 3e5, "H_mass": 3e5}),
        ("-P 3bar -H 30kJ/mol", {"P": 3e5, "H": 3e4}),
        ("--T 20C --rho 500kg/m3", {"T": 293.15, "rho_mass": 500.0}),
        ("-T 300 -V 2L/mol", {"T": 300.0, "V": 2e-3}),
        ("--VF 30% -T -10C", {"T": 263.15, "VF": 0.3}),
        ("-U 250kJ/kg -V 0.01m3/kg", {"U_mass": 2.5e5, "V_mass": 0.01}),
        ("-H 430kJ/kg -S 1.7kJ/kgK", {"H_mass": 4.3e5, "S_mass": 1.7e3}),
    ],
)
def test_a_state(run, words, specs):
    (row,) = rows(run, "state R134a --reference IIR --columns all", words)
    state = MLineSRK.from_chemical("R134a", reference="IIR").state(**specs)
    assert row["phase"] == state.phase
    assert (row["T"], row["P"], row["H"]) == pytest.approx((state.T, state.P, state.H), rel=1e-12)


def test_each_combination_has_a_row(run):
    found = [(row["T"], row["P"], row["phase"]) for row in rows(run, "state water -T 300 400 -P 1 10 bar")]
    assert found == [(300, 1e5, "L"), (300, 1e6, "L"), (400, 1e5, "V"), (400, 1e6, "L")]


def test_tuned_alone_chooses_the_cubic(run):
    (row,) = rows(run, "table ammonia --tuned -T 300")
    assert row["V_l"] == MLinePRTranslatedConsistent.from_chemical("ammonia", tuned=True).V_l_sat(300.0)


def test_a_default_table_starts_at_the_triple_point(run):
    assert rows(run, "table CO2")[0]["T"] == 216.592
    assert run("table CO2")[2] == ""


def test_fluids(run):
    (row,) = rows(run, "fluids 7732-18")
    assert [row[name] for name in ("name", "formula", "Tc", "Pc")] == ["water", "H2O", 647.096, 22064000]
    assert {"butane", "isobutane"} <= {row["name"] for row in rows(run, "fluids Butane")}


def test_names_of_several_words(run):
    lines = run("fit carbon dioxide ethane hydrogen sulfide --coefficients refit --format csv")[
        1
    ].splitlines()
    assert [line.split(",")[0] for line in lines[1:]] == ["carbon dioxide", "ethane", "hydrogen sulfide"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("table ethane --eos PRTranslated", "c is zero"),
        ("table ethane --reference NBP --columns T,P", "none of them is shown"),
        ("state CO2 -P 1atm --VF 0.5", "below the triple point"),
        ("table hydrogen --eos PRTranslatedConsistent", "Use --eos SRK or --eos PR"),
    ],
)
def test_warnings(run, line, message):
    status, _, err = run(line)
    assert (status, err.count("\n")) == (0, 1)
    assert message in err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("state water -T 300", "give two of"),
        ("state water -T 300 -P 1bar --VF 0", "not -T and -P and --VF"),
        ("state water -H 1kJ/kg -U 1kJ/kg", "not a pair"),
        ("state water -T 300 -H 5bar", "not a unit of enthalpy"),
        ("state water -T 300 --rho 5000kg/m3", "No stable state"),
        ("state water -T 300:400:1000 -P 1e5:2e5:1000", "limit of 100000"),
        ("state methane -T 100 --VF 0 --reference IIR", "--reference IIR needs saturated liquid"),
        ("table water --tuned --eos PR", "Use --eos PRTranslatedConsistent"),
        ("plot water --T 300 -o water.png", "write --Tc"),
        ("fluids xyzzy", "no everyday fluid"),
    ],
)
def test_refusals(run, line, message):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_failed_write_is_a_message(run, tmp_path):
    (tmp_path / "taken.png").mkdir()
    status, _, err = run("plot ethane --kind maxwell -o", [str(tmp_path / "taken.png")])
    assert (status, err.count("\n")) == (2, 1)
    assert "could not write" in err


def test_a_solution_by_its_place(run):
    S = rows(run, "state R245fa --tuned -T 330 --VF 1")[0]["S"]
    command = f"state R245fa --tuned -S {S!r} --VF 1 --solution"
    T = {place: rows(run, command, place)[0]["T"] for place in ("LOW", "1", "-1")}
    assert T["LOW"] < T["1"] == pytest.approx(330.0)
    assert T["-1"] > 331.0
    assert "--solution 3" in run(command, "3")[2]
    assert "low, high or a whole number" in run(command, "middle")[2]


def test_a_metastable_phase(run):
    (stable,), (liquid,) = (rows(run, "state water -T 105C -P 1atm", more) for more in ("", "--phase l"))
    assert (stable["phase"], liquid["phase"]) == ("V", "L")
    assert "--phase goes with T and P" in run("state water -T 105C --VF 0 --phase L")[2]


def test_the_steam_tables_reference(run):
    (row,) = rows(run, "state water -T 273.16 --VF 0 --reference iapws --columns U,S")
    assert row == pytest.approx({"U": 0.0, "S": 0.0}, abs=1e-8)


@pytest.mark.parametrize(
    ("units", "sizes"),
    [("metric", [1e-3, 1.0, 1e-6, 1e-3]), ("us", [4.133789e-4, 1.730735, 0.09290304, 14.59390])],
)
def test_transport_properties_in_their_customary_units(run, units, sizes):
    eos = MLineSRK.from_chemical("propane")
    state, sigma = eos.state(T=280.0, VF=0.0), eos.saturation(T=280.0).sigma
    commands = "state propane --VF 0 --columns mu,k,nu", "table propane --columns sigma"
    lines = [run(each, "-T 280K --format csv --units", units)[1].split()[-1] for each in commands]
    shown = [float(cell) * size for cell, size in zip(",".join(lines).split(","), sizes, strict=True)]
    assert shown == pytest.approx([state.mu, state.k, state.nu, sigma], rel=1e-6)


def test_two_phases_each_have_their_own_columns(run, tmp_path):
    saturated = MLineSRK.from_chemical("propane").saturation(T=280.0)
    wet, dry = rows(run, "state propane -T 280 --VF 0.5 1 --mass --columns liquid.mu,gas.rho")
    assert wet == pytest.approx({"liquid.mu": saturated.mu_l, "gas.rho_mass": saturated.rho_mass_g})
    assert dry["gas.rho_mass"] == wet["gas.rho_mass"]
    (path := tmp_path / "log.csv").write_text("VF\n0.5\n")
    for words, expected in (["--VF", "0.5"], 2), (["--input", str(path)], 0):
        status, _, err = run("state propane -T 280 --columns mu", words)
        assert (status, "--columns liquid.mu,gas.mu" in err) == (expected, True)


def test_all_is_what_the_fluid_has(run):
    (row,) = rows(run, "state --Tc 300 --Pc 5e6 --omega 0.1 -T 250 -P 1e5 --columns all")
    assert ("phi" in row, "H" in row, "mu" in row) == (True, False, False)
    (row,) = rows(run, "state propane -T 250 -P 1e5 --columns all,Prandtl")
    assert {"H", "fundamental_derivative", "Prandtl"} <= row.keys()
