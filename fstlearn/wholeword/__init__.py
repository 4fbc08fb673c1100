"""Word-formation strategies, after Neuvel and Fulop (2002): edits between whole words.

Take the row *Haus, Häusern, N;DAT;PL*. In learning (learning.py), stems.py finds that this cell
is the stem of the plural with the suffix -n. edits.py finds the edit from *Haus* to that stem:
a to ä before two last letters, and then -er. induce.py makes a strategy of it, and reliability.py
rates that in each environment, such as "after -us".

In exporting (generalization.py), generator.py runs the strategies forwards, so that *Maus* gets a
form for each cell. guesser.py learns from such forms which edits lead back, so that an unlisted
*Krautern* can be read. forms.py gathers what the archive will list, and missing/ the likely words
that the list lacks.
"""
