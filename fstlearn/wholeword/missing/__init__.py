"""The words that the lexicon lacks.

Three things can show that a cell is empty: the class of a given lemma, the affixes that like bases
take (affixed.py), and the strategies between tags (tagged.py). The generator fills it, and, unless
the user's own table vouches for the cell, realness.py says how likely the form is to be real.
"""
