"""From what was learned and fitted to transducers, or other tools' text. Nothing is fitted here.

Take *cities*. analyzer.py gives it a path that reads its letters and writes `city +s`, and
lemmatizer.py one that writes *city*. generator.py gives *city* a path to *cities*, which ends, as
all its paths do, in cells.py by writing the tag and `seen`. A word that is not listed takes a
costlier way: through the grammar, guesser.py, or any_base.py. runtime/costs.py has those costs.
archive.py packs the transducers, and portable/ writes Hunspell and lexc.
"""
