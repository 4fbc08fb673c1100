"""The choice of a word's lemma, once it has a tag.

Take *Walks*, tagged NOUN. Its candidates are the lemmas of its readings (*walk*), the known lemmas
that it begins with, and the word itself. Each is tried in several spellings: with the word's
capitals, without them, and with any mark that the treebank puts inside compounds.

As in Lemming (Müller, Cotterell, Fraser and Schütze 2015), a candidate is judged by the change
that leads to it, and by whether it is known. A feature is a string whose first letter says what
kind it is. Archives hold weights for those strings, so they cannot change within a format.
lemmas.c writes the same features faster.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from fstlearn.alignment import shared_start
from fstlearn.context.chooser import Field, Slot, bucket, kernel
from fstlearn.context.tags import Type
from fstlearn.context.vocabulary import Vocabulary
from fstlearn.model.lexemes import Reading
from fstlearn.model.tags import NO_TAG, first_part

MOST_READ_LEMMAS = 6
"""At most so many lemmas of the word's readings are weighed."""
MOST_STARTING_LEMMAS = 2
"""So many known lemmas that the word begins with are weighed too, the longest first."""
SHORTEST_PART = 2
"""Such a lemma, or a part of a compound, has at least so many letters."""
LONGEST_PART = 30
"""It has at most so many."""


class LemmaSlots:
    def __init__(self, tags: Sequence[str], vocabulary: Vocabulary) -> None:
        self._tags, self._vocabulary = tags, vocabulary
        self._parts = list(map(first_part, tags))

    def given(self, word: Type, tag: int) -> str | None:
        """The commonest lemma that the treebank gives the word with this tag and these capitals."""
        for seen in word.seen:
            if seen.tag == tag and seen.form == word.form and seen.lemma != NO_TAG:
                return seen.lemma
        return None

    def best(self, word: Type, tag: int, is_first: bool, field: Field) -> str:
        if kernel:
            tables = self._tags, self._parts, self._vocabulary.lemmas, *self._vocabulary.marked
            return field.best_lemma(tables, word, tag, is_first, self._readings(word))
        spellings, slot = self(word, tag, is_first)
        return spellings[field.best([slot])[0]]

    def _readings(self, word: Type) -> Sequence[Reading]:
        return word.readings or [
            Reading(x.lemma_key, self._tags[x.tag], 1 / len(word.seen))
            for x in word.seen
            if x.lemma != NO_TAG
        ]

    def __call__(self, word: Type, tag: int, is_first: bool) -> tuple[list[str], Slot]:
        """The spellings to choose among, and the slot that describes them to the chooser."""
        name, part, key, shape = self._tags[tag], self._parts[tag], word.key, word.shape
        source, spellings, lines = "g" if word.seen else "r", [], []
        for lemma, (in_all, in_part, in_tag) in self._evidence(word, name, part).items():
            kept, is_same = shared_start(key, lemma), "y" if lemma == key else "n"
            change = f"{key[kept:]} {lemma[kept:]}" if kept or not key[1:] else "^"
            known = self._vocabulary.lemmas.get(lemma, ())
            written = {x.lemma: "y" if self._parts[x.tag] == part else "n" for x in known[::-1]}
            fits = "y" if known and part in [self._parts[x.tag] for x in known] else "n"
            shared = (
                # Its probability among the readings: in all, with this part of speech, and tag.
                f"0\ta{source}{bucket(in_all)}\tp{source}{bucket(in_part) if in_part else ''}"
                f"\tt{source}{bucket(in_tag) if in_tag else ''}"
                # Whether it is known, and with this part of speech.
                f"\tk{min(len(known), 3)}{fits}\tk{fits}{part}"
                # The change of ending that leads to it, alone and with what stands round that.
                f"\tc{change}\tc{change} {part}\tc{change} {name}"
                f"\td{change} {key[kept - 1 : kept]}"
                # How it ends, whether it is the word itself, and how long it is.
                f"\te{lemma[-1:]} {part}\te{lemma[-2:]} {part}\te{lemma[-3:]} {part}"
                f"\ti{is_same}{name}\ti{is_same}{part}{shape}\tn{min(len(lemma), 6)}"
                # What the word loses: the first letters of that, and how many there are.
                f"\tx{key[kept : kept + 2]} {fits}\ty{min(len(key) - kept, 8)}{part}"
                f"\tz{key[kept : kept + 1]}{lemma[kept:]}{part}"
                f"\tj{fits}{'r' if in_all else ''}{'l' if kept > 2 else ''}"
            )
            for spelling, how in self._spellings(word, lemma, kept, written).items():
                case = "a" if spelling.islower() else "A" if spelling.isupper() else "Aa"
                spellings.append(spelling)
                # Whether it is known as it is spelled, its mark, and its capitals.
                lines.append(
                    f"{shared}\ts{written.get(spelling, '?' if known else '')}\th{how}"
                    f"\th{how[:1]}{part}\to{case}{shape}{'^' * is_first}\to{case}{shape}{part}"
                    f"\to{case}{part}\tf{'=' * (spelling == word.form)}{shape}"
                )
        return spellings, ("", "\n".join(lines), False)

    def _evidence(self, word: Type, tag: str, part: str) -> dict[str, list[float]]:
        """Each candidate's probability: in all, with this part of speech, and with this tag."""
        key, found = word.key, dict[str, list[float]]()
        for lemma, other, confidence in self._readings(word):
            if lemma in found or len(found) < MOST_READ_LEMMAS:
                own = found.setdefault(lemma, [0, 0, 0])
                own[0] += confidence
                own[1] += confidence * other.startswith(part)
                own[2] += confidence * (other == tag)
        starts = [
            key[:size] for size in range(min(len(key) - 1, LONGEST_PART), SHORTEST_PART - 1, -1)
        ]
        for lemma in (
            *islice(filter(self._vocabulary.lemmas.__contains__, starts), MOST_STARTING_LEMMAS),
            key,
        ):
            found.setdefault(lemma, [0, 0, 0])
        return found

    def _spellings(self, word: Type, lemma: str, kept: int, known: Iterable[str]) -> dict[str, str]:
        """The lemma with the word's capitals, without them, and as the treebank has it. A new
        lemma may also take a mark between its parts, and then comes with that mark's features."""
        form, key = word.form, word.key
        cased = (
            form if lemma == key else form[:kept] + lemma[kept:] if len(form) == len(key) else lemma
        )
        plain = dict.fromkeys((cased, lemma, *known), "")
        if known or not self._vocabulary.marked[0]:
            return plain
        joints = list(self._joints(lemma))
        return plain | {x[:at] + mark + x[at:]: how for at, mark, how in joints for x in plain}

    def _joints(self, lemma: str) -> Iterator[tuple[int, str, str]]:
        """The places where a known part of a compound begins or ends, each with its mark."""
        firsts, lasts = self._vocabulary.marked
        for at in range(SHORTEST_PART, min(len(lemma) - SHORTEST_PART, LONGEST_PART)):
            first, last = lemma[:at], lemma[at:]
            if mark := firsts.get(first) or lasts.get(last):
                known = [x in self._vocabulary.lemmas for x in (first, last)]
                how = f"{first in firsts}{last in lasts}{known}{min(at, 4)}{min(len(last), 4)}"
                yield at, mark, f"m{how}\tm{first if first in firsts else last}"
