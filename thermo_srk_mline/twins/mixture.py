"""`MLineMixtureMixin`, which carries a pure twin into thermo's phases and flashes."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from math import inf, isclose
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from thermo.eos_mix import GCEOSMIX, eos_mix_full_path_dict, eos_mix_full_path_reverse_dict

from ..arguments.inputs import constant, plain
from ..substance import Substance
from .options import OPTION_NAMES, Twin
from .parameters import Watch
from .pure import MLineMixin

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    # To a type checker, the methods that are passed on below are the pure twin's.
    _Base = MLineMixin
else:
    _Base = Twin

_Twin = TypeVar("_Twin", bound="MLineMixtureMixin")
_LOWER_BOUNDS = (("Tcs", 0.0), ("Pcs", 0.0), ("omegas", -inf))
#: The lists that thermo's alpha functions read on a mixture, and each one's name on a pure object.
_ALPHA_LISTS = {
    f"{name}s": name for name in ("m", "kappa", "kappa0", "kappa1", "kappa2", "kappa3", "S1", "S2")
}


def _by_component_count(name: str) -> Callable[..., Any]:
    """Make a saturation method that is the pure twin's for one component, and thermo's for more."""

    def method(self: MLineMixtureMixin, *args: Any, **kwargs: Any) -> Any:
        return getattr(self._pure if self.N == 1 else super(Twin, self), name)(*args, **kwargs)

    method.__name__, method.__doc__ = name, getattr(MLineMixin, name).__doc__
    return method


def _of_one_component(name: str) -> Callable[..., Any]:
    """Make a method that is the pure twin's, and is refused for more than one component."""

    def method(self: MLineMixtureMixin, *args: Any, **kwargs: Any) -> Any:
        return getattr(self._pure, name)(*args, **kwargs)

    method.__name__, method.__doc__ = name, getattr(MLineMixin, name).__doc__
    return method


class MLineMixtureMixin(_Base):
    """Closed-form saturation for a subclass of thermo's `GCEOSMIX`.

    Put it first among the bases, and set `eos_pure` to a class with `MLineMixin`. The constructor takes
    the parent's arguments and the keywords of `MLineMixin`, of which only `method` and `backend` suit
    more than one component. With one component, saturation is the pure twin's. All else is thermo's own.
    """

    eos_pure: ClassVar[type[MLineMixin]]
    #: Whether thermo's class finds T from P and V as its pure class does. It does so only for its exact type.
    _pure_solves_T: ClassVar[bool] = False
    _mixes_as_usual: ClassVar[bool]
    _component: tuple[Watch, MLineMixin] | None = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # thermo calls this for each new state at a given volume, so the usual case is kept short.
        options = None if OPTION_NAMES.isdisjoint(kwargs) else self._take_options(kwargs)
        try:
            super().__init__(*args, **kwargs)
        finally:
            for attribute, low in _LOWER_BOUNDS:
                values = getattr(self, attribute, None)
                for value in () if values is None else values:
                    if not (isinstance(value, float) and low < value < inf) and value is not None:
                        constant(value, attribute.removesuffix("s"))
        if options:
            self._adopt(**options)

    def _adopt(self, *args: Any, **options: Any) -> None:
        super()._adopt(*args, **options)
        if self.N > 1 and (others := self._options().keys() - {"method", "backend"}):
            raise ValueError(f"{', '.join(sorted(others))} can be given for one component, not for {self.N}")
        if self.reference:
            self._pure  # noqa: B018  The pure twin refuses a reference state that does not suit it.

    def _default_heat_capacity(self, substance: Substance) -> Any:
        return self._pure.HeatCapacityGas

    @classmethod
    def _register(cls) -> None:
        if not (cls.multicomponent and issubclass(cls.eos_pure, MLineMixin)):
            raise TypeError(f"{cls.__name__} must be a mixture class whose eos_pure has MLineMixin")
        cls._mixes_as_usual = cls.a_alpha_and_derivatives is GCEOSMIX.a_alpha_and_derivatives
        cls._methods = cls.eos_pure._methods
        cls._pure_solves_T = vars(cls).get("_pure_solves_T", False)
        eos_mix_full_path_dict[cls.__full_path__] = cls
        eos_mix_full_path_reverse_dict[cls] = cls.__full_path__

    @classmethod
    def from_chemical(cls: type[_Twin], name: str, **kwargs: Any) -> _Twin:
        """Build a one-component object. The arguments are those of the pure twin's `from_chemical`."""
        pure = cls.eos_pure.from_chemical(name, **kwargs)
        return cls._around(pure, pure.state_specs)

    @classmethod
    def _around(cls: type[_Twin], pure: MLineMixin, state: dict[str, Any]) -> _Twin:
        """Return the mixture whose one component is `pure`."""
        return cls(**{"zs": [1.0], **state}, **cls._arguments(pure), **pure._options())

    @classmethod
    def _arguments(cls, pure: MLineMixin) -> dict[str, Any]:
        """Return the arguments of thermo's class for the one component `pure`."""
        arguments = {"Tcs": [pure.Tc], "Pcs": [pure.Pc], "omegas": [pure.omega]}
        return arguments | {ours: [pure.kwargs[its]] for ours, its in cls.mix_kwargs_to_pure.items()}

    def to_TPV_pure(
        self, i: int, T: float | None = None, P: float | None = None, V: float | None = None
    ) -> MLineMixin:
        """Return component `i` as a pure twin with the same method, at two of `T`, `P` and `V`."""
        source = self
        if self.omegas is None:  # Some classes need none, but thermo looks one up.
            source = copy(self)
            source.omegas = [None] * self.N
        pure = super(Twin, source).to_TPV_pure(i, T=T, P=P, V=V)
        if options := self._options():
            pure._adopt(**options)
        return pure

    def subset(self: _Twin, idxs: Any, **state_specs: Any) -> _Twin:
        """Return the mixture of some of the components, with the same method."""
        mixture = super().subset(idxs, **state_specs)
        mixture._adopt(**self._options())
        return mixture

    def solve_T(self, P: float, V: float, *args: Any, solution: str | None = None, **kwargs: Any) -> float:
        """Return the temperature at `P` and `V`, as thermo's class does."""
        if self._pure_solves_T and self.N == 1:
            self.no_T_spec = True
            return self._pure.solve_T(P, V, solution=solution)
        return super().solve_T(P, V, *args, solution=solution, **kwargs)

    @property
    def _pure(self) -> MLineMixin:
        """The one component, with the parameters that this object has now."""
        if self._component is not None:
            watch, pure = self._component
            given = self.kwargs.get("HeatCapacityGas")
            if watch.still_holds(self) and (given is None or given is pure.kwargs.get("HeatCapacityGas")):
                return pure
        if self.N != 1:
            raise ValueError(f"Only one component has a saturation curve, and this mixture has {self.N}")
        pure = self.to_TPV_pure(0, T=self.Tcs[0], P=0.5 * self.Pcs[0])
        if self._component is not None and pure.kwargs.get("HeatCapacityGas") is None:
            pure.HeatCapacityGas = self._component[1].kwargs.get("HeatCapacityGas")
        lists = {
            ours: its
            for ours, its in (_ALPHA_LISTS | self.mix_kwargs_to_pure).items()
            if its != "c" and hasattr(self, ours)
        }
        for ours, its in lists.items():
            value = plain(getattr(self, ours)[0], its)
            built: Any = getattr(pure, its, None)
            # thermo's two classes round differently, which is no change.
            both_numbers = isinstance(value, float) and isinstance(built, float)
            if not (both_numbers and isclose(value, built, rel_tol=1e-14)):
                setattr(pure, its, copy(value))
        self._component = Watch(self, ("Tcs", "Pcs", *["omegas"] * (self.omegas is not None), *lists)), pure
        return pure

    def tune(self: _Twin, T: ArrayLike, **data: ArrayLike | None) -> _Twin:
        """Return a new one-component object, fitted to saturation data; see `MLineMixin.tune`."""
        return self._around(self._pure.tune(T, **data), self.state_specs)

    if not TYPE_CHECKING:
        saturation = _of_one_component("saturation")
        state = _of_one_component("state")
        validate = _of_one_component("validate")
        Psat = _by_component_count("Psat")
        Tsat = _by_component_count("Tsat")
        dPsat_dT = _by_component_count("dPsat_dT")
        V_l_sat = _by_component_count("V_l_sat")
        V_g_sat = _by_component_count("V_g_sat")
        Hvap = _by_component_count("Hvap")
        phi_sat = _by_component_count("phi_sat")
        dphi_sat_dT = _by_component_count("dphi_sat_dT")
        d2phi_sat_dT2 = _by_component_count("d2phi_sat_dT2")
        dH_dep_dT_sat_l = _by_component_count("dH_dep_dT_sat_l")
        dH_dep_dT_sat_g = _by_component_count("dH_dep_dT_sat_g")
        dS_dep_dT_sat_l = _by_component_count("dS_dep_dT_sat_l")
        dS_dep_dT_sat_g = _by_component_count("dS_dep_dT_sat_g")
