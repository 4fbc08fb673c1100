"""The slot in which a word's lemma is chosen, once it has a tag, with its case and its marks.

As in Lemming (Müller, Cotterell, Fraser and Schütze 2015), a lemma is judged by the change that
leads to it, and by whether it is known.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from fstlearn.alignment import shared_start
from fstlearn.model.lexemes import Reading
from fstlearn.model.tags import NO_TAG
from fstlearn.runtime.context.chooser import Slot, bucket
from fstlearn.runtime.context.tags import Type
from fstlearn.runtime.context.vocabulary import Vocabulary

_LEMMAS, _INSIDE = 6, 2
"""The most that are weighed: of the readings' lemmas, and of the known ones that begin the word."""
_SHORTEST_PART = 2


class LemmaSlots:
    def __init__(self, tags: Sequence[str], vocabulary: Vocabulary) -> None:
        self._tags, self._vocabulary = tags, vocabulary
        self._parts = [tag.partition("|")[0] for tag in tags]

    def given(self, word: Type, tag: int) -> str | None:
        """The commonest lemma that it was given with this tag, and in this case."""
        lemmas = (x.lemma for x in word.seen if x.tag == tag and x.form == word.form)
        return next((lemma for lemma in lemmas if lemma != NO_TAG), None)

    def __call__(self, word: Type, tag: int, is_first: bool) -> tuple[list[str], Slot]:
        """The options' spellings, and their slot."""
        name, part, key = self._tags[tag], self._parts[tag], word.key
        evidence: dict[str, list[float]] = {}
        """For each lemma: its share in all, with this part of speech, and with this tag."""
        readings = word.readings or [
            Reading(x.lemma_key, self._tags[x.tag], 1 / len(word.seen))
            for x in word.seen
            if x.lemma != NO_TAG
        ]
        for lemma, other, confidence in readings:
            own = evidence.setdefault(lemma, [0, 0, 0])
            own[0] += confidence
            own[1] += confidence * other.startswith(part)
            own[2] += confidence * (other == name)
        source, spellings, lines = "g" if word.seen else "r", [], []
        starts = (key[:size] for size in range(len(key) - 1, _SHORTEST_PART - 1, -1))
        inside = islice(filter(self._vocabulary.lemmas.__contains__, starts), _INSIDE)
        for lemma in dict.fromkeys([*islice(evidence, _LEMMAS), *inside, key]):
            in_all, in_part, in_tag = evidence.get(lemma, (-1, -1, -1))
            kept = shared_start(key, lemma)
            change = f"{key[kept:]} {lemma[kept:]}" if kept or key[1:2] == "" else "^"
            known = self._vocabulary.lemmas.get(lemma, ())
            fit = min(len(known), 3), part in [self._parts[x.tag] for x in known]
            shared = (
                f"0\ta{source}{bucket(in_all)}\tp{source}{bucket(in_part)}{in_part > 0}"
                f"\tt{source}{bucket(in_tag)}{in_tag > 0}\tk{fit}\tk{fit[1]}{part}\tc{change}"
                f"\tc{change} {part}\tc{change} {name}\td{change} {key[kept - 1 : kept]}"
                f"\te{lemma[-2:]} {part}\te{lemma[-3:]} {part}\te{lemma[-1:]} {part}"
                f"\ti{lemma == key}{name}\ti{lemma == key}{part}{word.shape}\tn{min(len(lemma), 6)}"
                f"\tx{key[kept : kept + 2]} {fit[1]}\ty{min(len(key) - kept, 8)}{part}"
                f"\tz{key[kept : kept + 1]}{lemma[kept:]}{part}\tj{fit[1]}{in_all > 0}{kept > 2}"
            )
            written = {x.lemma: self._parts[x.tag] == part for x in reversed(known)}
            for spelling, how in self._spellings(word.form, key, lemma, written).items():
                case = "a" if spelling.islower() else "A" if spelling.isupper() else "Aa"
                spellings.append(spelling)
                lines.append(
                    f"{shared}\ts{written.get(spelling)}{bool(written)}\th{how}\th{how[:1]}{part}"
                    f"\to{case}{word.shape}{is_first}\to{case}{word.shape}{part}\to{case}{part}"
                    f"\tf{spelling == word.form}{word.shape}"
                )
        return spellings, ("", "\n".join(lines), False)

    def _spellings(self, form: str, key: str, lemma: str, known: dict[str, bool]) -> dict[str, str]:
        """Each with how it came about."""
        kept = len(form) if lemma == key else shared_start(key, lemma) * (len(form) == len(key))
        plain = dict.fromkeys((form[:kept] + lemma[kept:] if lemma != key else form, lemma), "")
        if known:
            return plain | dict.fromkeys(known, "")
        if not self._vocabulary.marked[0]:
            return plain
        return plain | {
            text[:at] + mark + text[at:]: how
            for at, mark, how in self._joints(lemma)
            for text in plain
        }

    def _joints(self, lemma: str) -> Iterator[tuple[int, str, str]]:
        firsts, lasts = self._vocabulary.marked
        for at in range(_SHORTEST_PART, len(lemma) - _SHORTEST_PART):
            first, last = lemma[:at], lemma[at:]
            if mark := firsts.get(first) or lasts.get(last):
                known = [x in self._vocabulary.lemmas for x in (first, last)]
                how = f"{first in firsts}{last in lasts}{known}{min(at, 4)}{min(len(last), 4)}"
                yield at, mark, f"m{how}\tm{first if first in firsts else last}"
