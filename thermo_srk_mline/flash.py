"""`MLineFlash`: thermo's pure-fluid flash, made right inside the two-phase dome."""

from __future__ import annotations

from functools import cached_property
from math import inf, isfinite
from numbers import Integral
from typing import TYPE_CHECKING, Any, TypeVar

from thermo import CEOSGas, CEOSLiquid, EquilibriumState, FlashPureVLS
from thermo.flash.flash_utils import solution_to_criterion
from thermo.phase_identification import identify_sort_phases
from thermo.serialize import object_lookups

from .eos_mix import MLineSRKMIX
from .errors import NoStateError
from .mixture_mixin import MLineMixtureMixin
from .ranges import settle

if TYPE_CHECKING:
    from .stable import StableStates, State

_Flash = TypeVar("_Flash", bound="MLineFlash")
_UNITS = {"T": " K", "P": " Pa", "V": " m^3/mol", "VF": "", "H": " J/mol", "U": " J/mol", "S": " J/mol/K"}


class MLineFlash(FlashPureVLS):
    """`FlashPureVLS` that returns the stable state for every pair of T, P, V, VF, H, S and U it takes.

    The constructor, `flash` and its result are thermo's. Unless the phases are one gas and one liquid
    of the same twin, such as `MLineSRKMIX`, all behaviour is thermo's too.

    Examples
    --------
    >>> state = MLineFlash.from_chemical("water").flash(T=343.15, V=0.35 / 6480)
    >>> state.phase, round(state.P)
    ('VL', 26786)
    """

    non_json_attributes = (*FlashPureVLS.non_json_attributes, "_stable")

    @classmethod
    def from_chemical(
        cls: type[_Flash], name: str, *, eos: type[MLineMixtureMixin] = MLineSRKMIX, **kwargs: Any
    ) -> _Flash:
        """Build the flasher of a named fluid, with thermo's correlations for all other properties.

        Parameters
        ----------
        name : str
            A name, CAS number, formula or refrigerant number, [-]
        eos : type, optional
            A mixture twin, [-]
        **kwargs
            What the pure twin's `from_chemical` takes: `Tc`, `omega`, `HeatCapacityGas`, `kappa1` and so on.
        """
        from .packages import packages

        if not (isinstance(eos, type) and issubclass(eos, MLineMixtureMixin)):
            raise TypeError(f"eos must be a mixture twin such as MLinePRMIX, not {eos!r}")
        pure = eos.eos_pure.from_chemical(name, **kwargs)
        constants, correlations = packages(pure)
        model = {key: pure.kwargs[key] for key in ("method", "coefficients") if key in pure.kwargs}
        shared = eos, eos._arguments(pure) | model, correlations.HeatCapacityGases
        formation = {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs, "Sfs": constants.Sfgs}
        return cls(
            constants, correlations, CEOSGas(*shared, **formation), [CEOSLiquid(*shared, **formation)], []
        )

    @cached_property
    def _stable(self) -> StableStates | None:
        """The search for stable states, or None if the phases are not one twin's."""
        from .stable import StableStates

        gas, liquid = self.gas, self.liquid
        if not (self.VL_only_CEOSs_same and isinstance(gas.eos_mix, MLineMixtureMixin)):
            return None
        if gas.eos_mix.model_hash() != liquid.eos_mix.model_hash():
            return None
        heat_capacities = [phase.HeatCapacityGases and phase.HeatCapacityGases[0] for phase in (gas, liquid)]
        return (
            StableStates(self.eos_pure_STP, heat_capacities[0])
            if heat_capacities[0] == heat_capacities[1]
            else None
        )

    def flash(
        self,
        zs: Any = None,
        T: float | None = None,
        P: float | None = None,
        VF: float | None = None,
        SF: float | None = None,
        V: float | None = None,
        H: float | None = None,
        S: float | None = None,
        G: float | None = None,
        U: float | None = None,
        A: float | None = None,
        solution: str | int | None = None,
        hot_start: Any = None,
        retry: bool = False,
        dest: Any = None,
        rho: float | None = None,
        rho_mass: float | None = None,
        *args: Any,
        **kwargs: Any,
    ) -> Any:
        """Return the `EquilibriumState` that meets two specifications. The arguments are thermo's.

        (V, VF) is a pair here too. Where there are several states, they are sorted by T and then P, and
        `solution` picks one: "high", "low", an index, or a criterion of thermo's. The default is the
        hottest at a given VF, and the one at the lowest pressure at a given T.

        Raises
        ------
        NoStateError
            If no stable state meets the specifications.
        SaturationRangeError
            If VF is given with a T or P at which there are no two phases.
        """
        if self._stable is not None:
            retry = False  # thermo would print a line and ask the same question again.
            if not (V is rho is rho_mass is None) and [T, P, VF].count(None) == 2:
                if rho_mass is not None:
                    rho = 1e3 * rho_mass / self.constants.MWs[0]
                if rho is not None:
                    V = 1.0 / rho if rho else inf
                given = {"T": T, "P": P, "VF": VF, "V": V}
                specs = {key: float(value) for key, value in given.items() if value is not None}
                state = self._choose(specs, solution, kwargs.get("solution_target"))
                return self._result(state, {"zs": self.gas.zs if zs is None else zs, **specs}, dest)
        first = zs, T, P, VF, SF, V, H, S, G, U, A, solution, hot_start, retry, dest, rho, rho_mass
        return super().flash(*first, *args, **kwargs)

    def flash_TVF(self, T: float, VF: Any = None, zs: Any = None, hot_start: Any = None) -> tuple[Any, ...]:
        if self._stable is None:
            return super().flash_TVF(T, VF, zs, hot_start)
        P, liquid, gas = self._saturated("T", float(T), VF)
        return P, liquid, gas, 0, 0.0

    def flash_PVF(self, P: float, VF: Any = None, zs: Any = None, hot_start: Any = None) -> tuple[Any, ...]:
        if self._stable is None:
            return super().flash_PVF(P, VF, zs, hot_start)
        T, liquid, gas = self._saturated("P", float(P), VF)
        return T, liquid, gas, 0, 0.0

    def flash_TPV_HSGUA(
        self,
        fixed_var_val: float,
        spec_val: float,
        fixed_var: str = "P",
        spec: str = "H",
        *args: Any,
        **kwargs: Any,
    ) -> tuple[Any, ...]:
        if (
            self._stable is None
            or kwargs.get("spec_fun")
            or kwargs.get("selection_fun_1P")
            or spec not in "HSU"
        ):
            return super().flash_TPV_HSGUA(fixed_var_val, spec_val, fixed_var, spec, *args, **kwargs)
        specs = {fixed_var: float(fixed_var_val), spec: spec_val}
        gas, liquids, betas = self._phases(
            self._choose(specs, kwargs.get("solution"), kwargs.get("solution_target"))
        )
        return gas, liquids, [], betas, {}

    def flash_VF_HSGUA(
        self, fixed_var_val: float, spec_val: float, fixed_var: str = "VF", spec_var: str = "H", **kwargs: Any
    ) -> Any:
        if self._stable is None or spec_var not in "HSU":
            return super().flash_VF_HSGUA(fixed_var_val, spec_val, fixed_var, spec_var, **kwargs)
        state = self._choose({"VF": float(fixed_var_val), spec_var: spec_val}, kwargs.get("solution"), None)
        gas, (liquid,), _ = self._phases(state)
        return state.T, state.P, liquid, gas, 0, 0.0, 0.0, 0

    def _saturated(self, name: str, given: float, VF: float | None) -> tuple[float, Any, Any]:
        """Return the other of T and P, the liquid and the vapour."""
        assert self._stable is not None
        curve = self._stable.curve
        other, V_l, V_g = found = curve.states_at_T(given) if name == "T" else curve.states_at_P(given)
        if other != other or VF != VF:
            settle(curve, name, given, found)
            raise NoStateError(f"No state has {name} = {given!r}{_UNITS[name]} and VF = {VF!r}")
        T, P = (given, other) if name == "T" else (other, given)
        gas, zs = self.gas, self.gas.zs
        eos_mix = gas.eos_mix._at_volumes(T, P, zs, V_l, V_g)
        return other, self.liquid.to_TP_zs(T, P, zs, eos_mix), gas.to_TP_zs(T, P, zs, eos_mix)

    def _choose(self, specs: dict[str, float], solution: Any, solution_target: float | None) -> State:
        """Return the state that meets two `specs`, of which the first is T, P, V or VF."""
        assert self._stable is not None
        states = self._stable.find(specs) if all(map(isfinite, specs.values())) else []
        if not states or (isinstance(solution, Integral) and not -len(states) <= int(solution) < len(states)):
            asked = " and ".join(f"{name} = {value!r}{_UNITS[name]}" for name, value in specs.items())
            if states:
                raise NoStateError(f"solution={solution} is beyond the {len(states)} state(s) with {asked}")
            raise NoStateError(f"No stable state has {asked}. {self._stable.limits()}")
        if isinstance(solution, Integral):
            return states[int(solution)]
        if solution is None and solution_target is None:
            return states[-1 if "VF" in specs else 0]
        criterion = solution_to_criterion(solution, "P" if "T" in specs else "T", solution_target)
        return min(states, key=lambda state: criterion(self._result(state, {}, None)))

    def _phases(self, state: State) -> tuple[Any, list[Any], list[float]]:
        """Return the gas, the liquids and their fractions."""
        T, P, V_l, V_g, VF = state
        zs = self.gas.zs
        eos_mix = self.gas.eos_mix._at_volumes(T, P, zs, V_l, V_g)
        gas = self.gas.to_TP_zs(T, P, zs, eos_mix) if V_g else None
        liquids = [self.liquid.to_TP_zs(T, P, zs, eos_mix)] if V_l else []
        if V_l and V_g:
            return gas, liquids, [VF, 1.0 - VF]
        if T >= self.eos_pure_STP.Tc:  # Name the one phase as a (T, P) flash does.
            phases = liquids or [gas]
            gas, liquids, _, _ = identify_sort_phases(
                phases, [1.0], self.constants, self.correlations, self.settings, True
            )
        return gas, liquids, [1.0]

    def _result(self, state: State, specs: dict[str, Any], dest: Any) -> Any:
        gas, liquids, betas = self._phases(state)
        return (dest or EquilibriumState)(
            state.T,
            state.P,
            specs.get("zs", self.gas.zs),
            gas=gas,
            liquids=liquids,
            solids=[],
            betas=betas,
            flash_specs=specs,
            flash_convergence={},
            constants=self.constants,
            correlations=self.correlations,
            settings=self.settings,
            flasher=self,
        )

    def __repr__(self) -> str:
        return super().__repr__().replace("FlashPureVLS", type(self).__name__, 1)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_stable"}


object_lookups[MLineFlash.__full_path__] = MLineFlash
