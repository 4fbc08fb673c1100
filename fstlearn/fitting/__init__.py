"""Statistics that know nothing of morphology.

Start with `loglinear`, which fits every weighted model, and `smoothing`, which every ratio of
counts goes through. `weights` loads the weights that ship with the package.
"""
