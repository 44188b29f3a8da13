"""Every twin, and parameters that make each one's alpha function and translation its own."""

import thermo_srk_mline as mline
from thermo_srk_mline.eos import MLinePSRKComponent

_CLASSES = [
    getattr(mline, name) for name in mline.__all__ if name.startswith("MLine") and "Mixin" not in name
]
MIXTURE_TWINS = [cls for cls in _CLASSES if issubclass(cls, mline.MLineMixtureMixin)]
PURE_TWINS = [cls for cls in _CLASSES if issubclass(cls, mline.MLineMixin)]

#: For hexane.
_PARAMETERS = {"kappa1": 0.05104, "kappa2": 0.8634, "kappa3": 0.46, "S2": -0.02, "c": 5e-6}
_COEFFICIENTS = {
    mline.MLinePRTranslatedTwu: (0.2787, 0.8267, 1.9976),
    mline.MLineSRKTranslatedTwu: (0.3636, 0.8320, 2.0),
    mline.MLinePRTranslatedPoly: [8e-7, -2.6e-3, 1 + 2.6e-3 * 507.6 - 8e-7 * 507.6**2],
    mline.MLinePRTranslatedMathiasCopeman: [0.3, -0.1, 0.8, 1.0],
    MLinePSRKComponent: [0.3, -0.1, 0.94, 1.0],
}


def extras(twin):
    own = {key: value for key, value in _PARAMETERS.items() if key in twin.kwargs_keys}
    return own | ({"alpha_coeffs": _COEFFICIENTS[twin]} if twin in _COEFFICIENTS else {})
