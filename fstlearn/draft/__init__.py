"""A first grammar file, from what a model has learned. Start at text.py.

1. examples.py takes each word as a stem between affixes, which glosses or tags name.
2. rules.py finds rules that spell those morphemes as the words have them.
3. classes.py sorts the stems by the affixes that they take.
4. slots.py puts each class's affixes in order.
"""
