"""Equilibrium of a mixture with the van der Waals mixing rule, as formulas for floats, arrays and numba.

`phase` gives one phase's fugacities, `stability` proves a state, and `isothermal` is the flash at T and P.
`newton` moves two phases to any other specification, for `energy` (H, S, U or V given) and `fraction`
(VF given). `properties` reads the result, and `tasks` names what a back end can run.

The phase x is the denser of two, and y the lighter. A suffix 1 or 2 marks T d/dT or T² d²/dT².
"""
