"""A pure fluid's stable state from any two specifications, in plain numbers. Never imports thermo.

The closed form settles whether a state is in the dome. Outside it, each search is in one bracketed
unknown. The conventions are those of `curve`, and these:

* `free` is x − 1, the free volume in units of b. It keeps a cold liquid's digits.
* `name` is "H", "S" or "U", and is known before a formula is compiled.
* A solver returns T, P, V and a quality: the vapour fraction in the dome, else `LIQUID` or `VAPOUR`.
"""
