"""The command line's grammar and help."""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__

MAX_ROWS = 100_000
PICTURES = ("maxwell", "s_function", "densities", "heat_capacity", "latent_heat", "vapor_pressure", "errors")

_EXAMPLES = {
    "table": [
        "table ethane",
        'table propane -T -40C 0C "77 F" --mass',
        "table R134a -P 1bar:10bar:10 --columns T,P,rho_l,Hvap --format csv",
        "table water -P 1atm --eos PR --format json",
    ],
    "validate": ["validate ethane", "validate water --eos PR -T 300:640:500"],
    "fit": ["fit argon water helium", "fit ethane propane --coefficients derive --format csv"],
    "plot": ["plot ethane -o ethane.png", "plot methane ethane propane --kind vapor_pressure -o alkanes.pdf"],
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"srk-mline: error: {message}. See '{self.prog} --help'.\n")


def _with_examples(examples: Sequence[str]) -> dict[str, Any]:
    lines = "\n".join(f"  srk-mline {example}" for example in examples)
    return {"epilog": f"examples:\n{lines}", "formatter_class": RawDescriptionHelpFormatter}


def _parser() -> ArgumentParser:
    first = [examples[0] for examples in _EXAMPLES.values()]
    parser = _Parser(
        prog="srk-mline",
        description="Saturation properties from cubic equations of state, in closed form.",
        **_with_examples([first[0], _EXAMPLES["table"][1], *first[1:]]),
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parser.set_defaults(eos="SRK", method="universal", coefficients=None, T=None, P=None)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary, **_with_examples(_EXAMPLES[name]))
        sub.add_argument("fluids", nargs="*", metavar="FLUID", help="name, CAS number, formula or R number")
        own = sub.add_argument_group("own constants (with --Tc, --Pc and --omega, no FLUID is needed)")
        own.add_argument("--Tc", help="critical temperature, in K or with a unit")
        own.add_argument("--Pc", help="critical pressure, in Pa or with a unit")
        own.add_argument("--omega", type=float, help="acentric factor")
        own.add_argument("--MW", type=float, help="molar mass in g/mol")
        return sub

    table = command("table", "Print a saturation table.")
    validate = command("validate", "Compare each method, and thermo's class, with the exact solver.")
    fit = command("fit", "Find Tr0 and C0 to C5 of the paper's quintic.")
    plot = command("plot", "Draw the paper's pictures (needs the extra 'plot').")

    values: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "VALUE"}
    grammar = f"values or start:stop:count, in SI or with a unit; at most {MAX_ROWS} in all"
    given = table.add_mutually_exclusive_group()
    for group in (given, validate):
        group.add_argument("-T", help=f"temperatures: {grammar}", **values)
    given.add_argument("-P", help="pressures, likewise", **values)
    table.add_argument("--columns", help="names with commas, such as T,P,rho_l,H_g,Cp_l; or all", **values)
    table.add_argument("--mass", action="store_true", help="per kilogram, not per mole")
    table.add_argument("--format", choices=("text", "csv", "json"), default="text")
    fit.add_argument("--format", choices=("text", "csv"), default="text")
    plot.add_argument("-o", "--output", required=True, metavar="FILE", help="a .png, .pdf or .svg file")
    plot.add_argument("--kind", choices=PICTURES, metavar="KIND", help=f"only one of: {', '.join(PICTURES)}")
    for sub in (table, validate, plot):
        sub.add_argument("--eos", default="SRK", help="one of thermo's cubics, such as PR (default: SRK)")
    for sub in (table, plot):
        sub.add_argument("--method", choices=("universal", "exact", "quintic"), default="universal")
    for sub, default in ((table, "derive"), (plot, "derive"), (fit, "refit")):
        sources = ("derive", "refit", "published")
        sub.add_argument("--coefficients", choices=sources, help=f"of the quintic (default: {default})")
    return parser


def parse(argv: Sequence[str]) -> Namespace:
    """Read the command line, or exit with status 2."""
    # argparse takes -40C for an option, unless a space comes first.
    options = _parser().parse_args([f" {word}" if re.match(r"-[\d.]", word) else word for word in argv])
    if not options.fluids and options.Tc is None:  # A list option has swallowed a fluid that came last.
        for words in (options.T, options.P, getattr(options, "columns", None)):
            if words and len(words) > 1 and re.match(r"[A-Za-z]|\d+-\d\d-\d$", words[-1]):
                options.fluids = [words.pop()]
    return options
