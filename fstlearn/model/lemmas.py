"""From an analysis to a lemma, for a word that has none listed."""

from collections.abc import Callable, Container

from fstlearn.model.analysis import Analysis, Kind, hyphen_parts

KEY = "+"
"""Goes before what is left of a word without its inflections, in a table of lemmas."""


def uninflected(analysis: Analysis, inflections: Container[str]) -> str:
    """The word without its outer affixes that inflect, with any change that they made undone."""
    start, end = 0, len(analysis)
    while start < end - 1 and str(analysis[start]) in inflections:
        start += 1
    while end - 1 > start and str(analysis[end - 1]) in inflections:
        end -= 1
    if start == 0 and end == len(analysis):
        return analysis.word
    *kept, last = analysis[start:end]
    # A label, or a form with archiphonemes, is no spelling.
    spelled = last.kind is Kind.ROOT or last.form[:-1] in (last.surface, last.surface[:-1])
    ending = last.form if spelled and last.form == last.form.lower() else last.surface
    return "".join([piece.surface for piece in kept]) + (ending or last.form)


def hyphenated_lemma(word: str, lemma: Callable[[str], str]) -> str:
    """The last part inflects. A part that is said twice counts once."""
    *front, last = hyphen_parts(word)
    found = lemma(last)
    return found if len(front) == 1 and lemma(front[0]) == found else "-".join([*front, found])
