"""The words that the lexicon lacks.

A list has *walk*, *walks* and *walking*. cells.py finds that bases with those two cells mostly
have +ed too. affixed.py asks the generator for that form, *walked*, and realness.py weighs all the
evidence that it is a real word. bases.py proposes *walk* where the list has only *walked*, and
tagged.py does the same work for words that were given with a tag alone.
"""
