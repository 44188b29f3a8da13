"""The coexistence curve of a cubic equation of state, in plain numbers. Never imports thermo.

With x = v/b, θ = a(T)/(RTb) and D = Pb/(RT), a cubic is D = 1/(x − 1) − θ/(x² + δx + ε).
Saturation depends on θ alone, here through t = √(θ/θc) − 1, which is 0 at the critical point.

Three conventions hold here and in `surface`:

* A state that does not exist is NaN. The adapters turn that into an error that says why.
* A name that ends in 1 or 2 is a scaled derivative along the curve: f1 = T df/dT, f2 = T² d²f/dT².
* A formula serves a float, an array and compiled code alike, as `numerics` describes.
"""
