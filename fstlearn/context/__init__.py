"""Words in their sentences: `annotate`, and the training of its choosers.

Take *walks* in "The walks ended." running.py and gaps.py cut the text into sentences and tokens.
tags.py asks the archive for the word's readings, and describes each possible tag by features of
the word and its neighbours. chooser.py, a conditional random field, picks the tag NOUN. lemmas.py
then picks the lemma *walk* in the same way, and formats/conllu.py writes the line.

Glossing uses the same chooser, first for a word's cut (cuts.py) and then for each morpheme's
gloss (glosses.py). Start at annotator.py; training/ fits all the weights.
"""
