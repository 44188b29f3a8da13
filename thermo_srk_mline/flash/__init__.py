"""`MLineFlash`: thermo's pure-fluid flash, on the solvers of `state`."""

from __future__ import annotations

from dataclasses import asdict
from itertools import combinations
from math import inf, nan
from numbers import Integral
from typing import Any, TypeVar

from fluids.constants import R
from thermo import CEOSGas, CEOSLiquid, EquilibriumState, FlashPureVLS
from thermo.bulk import default_settings
from thermo.flash.flash_utils import solution_to_criterion
from thermo.phase_identification import identify_sort_phases
from thermo.serialize import object_lookups

from ..arguments.ranges import no_state, off_the_curve, spelled
from ..arguments.specifications import SpecificationError
from ..eos_mix import MLineSRKMIX
from ..errors import NoStateError
from ..numerics.backends import at_point
from ..results.lazy import warn_of_freezing
from ..surface.base import Found, Surface, is_wet
from ..surface.isotherm import plainly_one_phase
from ..surface.pairs import PAIRS, default_is_high, every_state, is_caloric, task_for
from ..twins import heat_capacity
from ..twins.mixture import MLineMixtureMixin
from ..twins.model import Model
from .phases import SOFT, Phases, mend_near_critical, phases_of
from .specs import NAMES, molar_specs

_Flash = TypeVar("_Flash", bound="MLineFlash")
#: How closely a state must meet a specification that it was not solved from.
_AGREEMENT = 1e-8


class MLineFlash(FlashPureVLS):
    """`FlashPureVLS` that returns the stable state for every pair of specifications that `state` takes.

    The constructor, `flash` and its result are thermo's. Unless the phases are one gas and one liquid
    of the same twin, such as `MLineSRKMIX`, all behaviour is thermo's too.

    Examples
    --------
    >>> state = MLineFlash.from_chemical("water").flash(T=343.15, V=0.35 / 6480)
    >>> state.phase, round(state.P)
    ('VL', 26786)
    """

    #: The name and the triple point of a fluid from `from_chemical`, if it has one.
    _triple_point: Any = None
    #: Whether the user gave `settings`, whose ``VL_ID`` then names the phase from Tc up.
    _own_settings = False

    def __init__(
        self,
        constants: Any,
        correlations: Any,
        gas: Any,
        liquids: Any,
        solids: Any,
        settings: Any = default_settings,
    ) -> None:
        super().__init__(constants, correlations, gas, liquids, solids, settings)
        self._own_settings = settings is not default_settings
        for phase in self.phases:
            _refuse_reference(getattr(phase, "eos_kwargs", {}))

    @classmethod
    def from_chemical(
        cls: type[_Flash],
        name: str,
        *,
        eos: type[MLineMixtureMixin] = MLineSRKMIX,
        settings: Any = None,
        **kwargs: Any,
    ) -> _Flash:
        """Build the flasher of a named fluid, with thermo's correlations for all other properties.

        Parameters
        ----------
        name : str
            A name, CAS number, formula or refrigerant number, [-]
        eos : type, optional
            A mixture twin, [-]
        settings : thermo.BulkSettings, optional
            thermo's settings for averages over two phases, and for naming the phase from Tc up, [-]
        **kwargs
            What the pure twin's `from_chemical` takes: `Tc`, `HeatCapacityGas`, `tuned`, `kappa1` and so on.
        """
        from .packages import packages

        if not (isinstance(eos, type) and issubclass(eos, MLineMixtureMixin)):
            raise TypeError(f"eos must be a mixture twin such as MLinePRMIX, not {eos!r}")
        _refuse_reference(kwargs)
        pure = eos.eos_pure.from_chemical(name, **kwargs)
        constants, correlations = packages(pure)
        options: dict[str, Any] = {
            key: pure.kwargs[key] for key in ("method", "coefficients", "backend") if key in pure.kwargs
        }
        if pure.tuning:  # thermo's JSON holds a phase's keywords as they are.
            options["tuning"] = asdict(pure.tuning)
        shared = eos, eos._arguments(pure) | options, correlations.HeatCapacityGases
        formation = {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs, "Sfs": constants.Sfgs}
        gas, liquid = CEOSGas(*shared, **formation), CEOSLiquid(*shared, **formation)
        flasher = cls(constants, correlations, gas, [liquid], [], settings or default_settings)
        if pure.substance and pure.substance.Tt:
            flasher._triple_point = [pure.substance.name, pure.substance.Tt]
        return flasher

    def _model(self) -> Model | None:
        """Return the phases' model as it is now, or None if they are not one twin's with one ideal gas."""
        gas, liquid = self.gas, self.liquid
        if not (self.VL_only_CEOSs_same and isinstance(gas.eos_mix, MLineMixtureMixin)):
            return None
        model, other = gas.eos_mix._pure._model, liquid.eos_mix._pure._model
        same = model.equation is other.equation or model.parameters.key == other.parameters.key
        return model if same and _same_ideal_gas(gas, liquid) else None

    def flash(
        self,
        zs: Any = None,
        T: Any = None,
        P: Any = None,
        VF: Any = None,
        SF: Any = None,
        V: Any = None,
        H: Any = None,
        S: Any = None,
        G: Any = None,
        U: Any = None,
        A: Any = None,
        solution: str | int | None = None,
        hot_start: Any = None,
        retry: bool = False,
        dest: Any = None,
        rho: Any = None,
        rho_mass: Any = None,
        H_mass: Any = None,
        S_mass: Any = None,
        G_mass: Any = None,
        U_mass: Any = None,
        A_mass: Any = None,
        spec_fun: Any = None,
        H_reactive: Any = None,
        solution_target: float | None = None,
    ) -> Any:
        """Return the `EquilibriumState` that meets the specifications. The arguments are thermo's.

        (V, VF) and (H, S) are pairs here too, and more than two specifications must all be met. Where
        there are several states, they are sorted by T and then P, and `solution` picks one: "high",
        "low", an index, or a criterion of thermo's. The default is the hottest at a given VF, and the
        one at the lowest pressure at a given T.

        Raises
        ------
        NoStateError
            If no stable state meets the specifications.
        SaturationRangeError
            If VF is given with a T or P at which there are no two phases.
        """
        values = T, P, VF, V, S, H, U, G, A, rho, rho_mass, H_reactive, H_mass, S_mass, U_mass, G_mass, A_mass
        given = {name: value for name, value in zip(NAMES, values, strict=False) if value is not None}
        model = self._model()
        if model is None:
            options = {"solution": solution, "solution_target": solution_target, "hot_start": hot_start}
            return super().flash(zs, SF=SF, retry=retry, dest=dest, spec_fun=spec_fun, **options, **given)
        if SF is not None:
            raise SpecificationError(f"SF = {SF!r} cannot be met: this flasher has no solid phase")
        specs = molar_specs(given, self.constants)
        pair = tuple(specs)
        if spec_fun is not None or pair in (("VF", "G"), ("VF", "A")):
            found = self._by_thermo(specs, spec_fun, solution, solution_target, hot_start)
            T, P, phases = found.T, found.P, (found.gas, found.liquids, found.betas)
        elif pair == ("T", "P"):
            T, P = specs.values()
            phases = self._at_T_and_P(model, T, P, solution, solution_target)
        else:
            found = None
            if pair == ("T", "V") and solution is solution_target is None:
                surface = model.surface("universal", True, False)
                found = plainly_one_phase(surface, model.equation.scalar, *specs.values())
            found = found or self._choose(model, specs, solution, solution_target)
            T, P, phases = found[0], found[1], phases_of(found, model.equation.scalar, self.gas, self.liquid)
        if self._triple_point and T < self._triple_point[1] and phases[1] and phases[2][-1] > 0.0:
            warn_of_freezing(self._triple_point[0], self._triple_point[1], T)
        return self._result(model, T, P, phases, {"zs": self.gas.zs if zs is None else zs, **specs}, dest)

    def _by_thermo(
        self, specs: dict[str, float], spec_fun: Any, solution: Any, target: Any, hot_start: Any
    ) -> Any:
        """Leave a `spec_fun`, or VF with G or A, to thermo, but not what it would drop or miss."""
        options = {"solution": solution, "solution_target": target, "hot_start": hot_start}
        if spec_fun is not None:
            if len(specs) != 2 or next(iter(specs)) not in "TPV" or list(specs)[1] not in "HSU":
                raise SpecificationError(
                    f"spec_fun needs one of T, P and V with one of H, S and U, not {spelled(specs)}"
                )
            return super().flash(spec_fun=spec_fun, **options, **specs)
        if target is not None:
            raise SpecificationError(f"solution_target is not used with {' and '.join(specs)}")
        try:
            result = super().flash(**options, **specs)
        except (UnboundLocalError, IndexError, ArithmeticError) as error:  # How thermo's search gives up.
            raise NoStateError(f"thermo finds no state with {spelled(specs)}") from error
        if not _meets(result, specs, 1e-6):
            raise NoStateError(f"thermo finds no state with {spelled(specs)}")
        return result

    def _at_T_and_P(self, model: Model, T: float, P: float, solution: Any, target: float | None) -> Phases:
        """thermo solves the cubic, and a `solution` can ask it for a metastable phase."""
        if isinstance(solution, Integral) and target is None:
            if solution not in (0, -1):
                raise NoStateError(
                    f"solution={solution} is beyond the one state at T = {T!r} K and P = {P!r} Pa"
                )
            solution = None
        surface = model.surface("universal", True, False)
        if self.T_MIN_FLASH_ANY <= T < inf and 0.0 < P < inf and T:
            fluid, zs = surface.fluid, self.gas.zs
            Psat = model.equation.scalar.Psat(T) if T < fluid.Tc else inf if T < surface.T_second else nan
            if solution is target is None and Psat == Psat:
                phase = (self.liquid if P > Psat else self.gas).to_TP_zs(T, P, zs)
            else:
                gas, liquids, *_ = self.flash_TPV(T, P, None, zs, solution, None, target)
                phase = gas or liquids[0]
            if (V := phase.V()) > 0.0:
                return (None, [phase], [1.0]) if T < fluid.Tc and V < fluid.Vc else (phase, [], [1.0])
        raise no_state(surface, {"T": T, "P": P})

    def _surface(self, model: Model, pair: tuple[str, str]) -> Surface:
        if not is_caloric(pair):
            return model.surface("universal", True, False)
        if not self.gas.HeatCapacityGases:
            raise ValueError(f"A flash on {pair[1]} needs phases that have HeatCapacityGases")
        return model.with_gas("universal", True, self.gas.HeatCapacityGases[0], type(self.gas))

    def _choose(self, model: Model, specs: dict[str, float], solution: Any, target: float | None) -> Found:
        """Return the state that meets `specs`, which are in the order of `molar_specs`."""
        pair: Any = tuple(specs)
        if pair in PAIRS and target is None and solution in (None, "low", "high"):
            if pair in (("T", "VF"), ("P", "VF")):
                return self._saturated(model, pair[0], *specs.values())
            surface = self._surface(model, pair)
            high = default_is_high(pair) if solution is None else solution == "high"
            found = at_point(task_for(pair, high), surface, model.backend, *specs.values())
            if found[0] != found[0]:
                raise no_state(surface, specs)
            return found
        states = self._every_state(model, specs)
        if isinstance(solution, Integral) and target is None:
            if not -len(states) <= int(solution) < len(states):
                raise NoStateError(
                    f"solution={solution} is beyond the {len(states)} state(s) with {spelled(specs)}"
                )
            return states[int(solution)]
        if solution is None and target is None:
            return states[-1 if "VF" in specs else 0]
        criterion = solution_to_criterion(solution, "P" if "T" in specs else "T", target)
        return min(states, key=lambda found: criterion(self._trial(model, found)))

    def _every_state(self, model: Model, specs: dict[str, float]) -> list[Found]:
        """Solve for a pair, and keep the states that meet any other specifications too."""
        pairs = [pair for pair in combinations(specs, 2) if pair in PAIRS]
        if not pairs:
            raise SpecificationError(
                f"No state can be found from {' and '.join(specs) or 'nothing'}. "
                "Give two of T, P, V, VF, H, S and U (but not U with H or S alone), or VF with G or A."
            )
        for pair in pairs:  # In the dome, T and P do not settle the state. Another pair then does.
            surface = self._surface(model, pair)
            states = every_state(pair, surface, specs[pair[0]], specs[pair[1]])
            states = [
                found
                for found in states
                if len(specs) == 2 or _meets(self._trial(model, found), specs, _AGREEMENT)
            ]
            if states:
                return states
        raise no_state(surface, specs)

    def _saturated(self, model: Model, name: str, given: float, VF: float) -> Found:
        """Return the state, and after it both phases' volumes, which are known more closely than from T."""
        # The quintic's phases are not in equilibrium, and a flash's must be.
        curve = model.floats("universal" if model.method == "quintic" else model.method)
        other, V_l, V_g = curve.states_at_T(given) if name == "T" else curve.states_at_P(given)
        if not V_l > 0.0 and given == given:
            raise off_the_curve(curve.fluid, name, given)
        if not (V_l > 0.0 and is_wet(VF)):
            raise no_state(model.surface("universal", True, False), {name: given, "VF": VF})
        return *((given, other) if name == "T" else (other, given)), V_l + VF * (V_g - V_l), VF, V_l, V_g

    def _phases(self, model: Model, found: Found) -> Phases:
        return phases_of(found, model.equation.scalar, self.gas, self.liquid)

    def _trial(self, model: Model, found: Found) -> Any:
        return self._result(model, found[0], found[1], self._phases(model, found), {"zs": self.gas.zs}, None)

    def _result(
        self,
        model: Model,
        T: float,
        P: float,
        phases: Phases,
        specs: dict[str, Any],
        dest: Any,
    ) -> Any:
        gas, liquids, betas = phases
        each = liquids if gas is None else [gas, *liquids]
        mended = abs(T / model.Tc - 1.0) < SOFT and mend_near_critical(each, model.equation.scalar)
        constants, correlations, settings = self.constants, self.correlations, self.settings
        # From Tc up the phase is a gas, unless the user's own settings say otherwise.
        if T >= model.Tc and not liquids and (self._own_settings or settings.VL_ID != default_settings.VL_ID):
            gas, liquids, _, _ = identify_sort_phases(each, betas, constants, correlations, settings, True)
        result = (dest or EquilibriumState)(
            T,
            P,
            specs["zs"],
            gas=gas,
            liquids=liquids,
            solids=[],
            betas=betas,
            flash_specs=specs,
            flash_convergence={"iterations": 0, "err": 0.0},
            constants=constants,
            correlations=correlations,
            settings=settings,
            flasher=self,
        )
        if mended and hasattr(each[0], "_Cv"):
            built = dest.__self__ if result is None else result  # A stream passes its own constructor.
            built.bulk._Cv = sum(beta * phase.Cv() for beta, phase in zip(betas, each, strict=True))
            if liquids:
                built.liquid_bulk._Cv = liquids[0].Cv()
        return result

    # thermo's own searches, and users, may call these four.

    def flash_TVF(self, T: float, VF: Any = None, zs: Any = None, hot_start: Any = None) -> tuple[Any, ...]:
        if (model := self._model()) is None:
            return super().flash_TVF(T, VF, zs, hot_start)
        gas, (liquid,), _ = self._phases(model, self._saturated(model, "T", float(T), VF or 0.0))
        return gas.P, liquid, gas, 0, 0.0

    def flash_PVF(self, P: float, VF: Any = None, zs: Any = None, hot_start: Any = None) -> tuple[Any, ...]:
        if (model := self._model()) is None:
            return super().flash_PVF(P, VF, zs, hot_start)
        gas, (liquid,), _ = self._phases(model, self._saturated(model, "P", float(P), VF or 0.0))
        return gas.T, liquid, gas, 0, 0.0

    def flash_TPV_HSGUA(
        self,
        fixed_var_val: float,
        spec_val: float,
        fixed_var: str = "P",
        spec: str = "H",
        *args: Any,
        **kwargs: Any,
    ) -> tuple[Any, ...]:
        model = self._model()
        if model is None or kwargs.get("spec_fun") or kwargs.get("selection_fun_1P") or spec not in "HSU":
            return super().flash_TPV_HSGUA(fixed_var_val, spec_val, fixed_var, spec, *args, **kwargs)
        specs = {fixed_var: float(fixed_var_val), spec: float(spec_val)}
        gas, liquids, betas = self._phases(
            model, self._choose(model, specs, kwargs.get("solution"), kwargs.get("solution_target"))
        )
        return gas, liquids, [], betas, {}

    def flash_VF_HSGUA(
        self, fixed_var_val: float, spec_val: float, fixed_var: str = "VF", spec_var: str = "H", **kwargs: Any
    ) -> Any:
        if (model := self._model()) is None or spec_var not in "HSU":
            return super().flash_VF_HSGUA(fixed_var_val, spec_val, fixed_var, spec_var, **kwargs)
        specs = {"VF": float(fixed_var_val), spec_var: float(spec_val)}
        gas, (liquid,), _ = self._phases(model, self._choose(model, specs, kwargs.get("solution"), None))
        return gas.T, gas.P, liquid, gas, 0, 0.0, 0.0, 0

    def __repr__(self) -> str:
        return super().__repr__().replace("FlashPureVLS", type(self).__name__, 1)


def _same_ideal_gas(gas: Any, liquid: Any) -> bool:
    """A flash builds new phases, so their reference state is that of their class."""
    first, second = type(gas), type(liquid)
    if first.T_REF_IG != second.T_REF_IG or first.P_REF_IG_INV != second.P_REF_IG_INV:
        return False
    ours, theirs = gas.HeatCapacityGases, liquid.HeatCapacityGases
    if ours is theirs or not (ours and theirs):
        return ours is theirs or not (ours or theirs)
    return ours[0] is theirs[0] or heat_capacity.read(ours[0], first.T_REF_IG).still_is(theirs[0])


def _meets(result: Any, specs: dict[str, float], tolerance: float) -> bool:
    """Tell whether a result has every specified value. Energies and S are measured against RT and R."""
    floors = {"VF": 1.0, "S": R, **dict.fromkeys("HUGA", R * result.T)}
    return all(
        abs(result.value(name) - value) <= tolerance * max(abs(value), floors.get(name, 0.0)) < inf
        for name, value in specs.items()
    )


def _refuse_reference(options: dict[str, Any]) -> None:
    if options.get("reference") is not None:
        raise ValueError(
            f"reference={options['reference']!r} would have no effect on a flash, "
            "whose H and S are those of thermo's phases. Use it with a twin's state() or saturation()."
        )


object_lookups[MLineFlash.__full_path__] = MLineFlash
