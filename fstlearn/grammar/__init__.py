"""A grammar file as one transducer, and its stems from a word list.

Take Turkish *kitabı*, with a grammar that has `word N = STEM Case` and an optional rule `voicing`.

1. parser.py reads the file, patterns.py compiles its patterns, and relation.py composes them with
   the rules. That relation takes any letters for a stem.
2. candidates.py runs the list through it. *kitabı* may be *kitap +YI* with voicing, *kitab +YI*,
   or a bare stem.
3. inference.py finds the stems that explain the list. *kitap* also gives *kitaplar* and *kitapta*,
   and so it wins. answers.py turns that into the word's analysis and readings, and a row of
   `[stems]`. fitting.py runs these steps, and adds the irregular forms.
4. For an archive, lexicon.py weighs the patterns and fills them with the stems. views.py composes
   that with the relation, and every key is read off the result.

check.py runs a file's tests, and measures how much of a list it covers.
"""
