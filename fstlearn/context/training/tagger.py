"""The choosers of tags and lemmas, trained on words as they will look in new text.

The sentences are cut into blocks, and each block is seen through the vocabulary of the others. A
word that those lack is read by a guesser that was built without it.
"""

import zlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from itertools import groupby

from fstlearn.context.chooser import Example, Slot, Weights
from fstlearn.context.lemmas import LemmaSlots
from fstlearn.context.tags import TagSlots, Type, labels
from fstlearn.context.training.weights import NO_LABELS, blocks, trained
from fstlearn.context.vocabulary import Seen, Vocabulary
from fstlearn.model.lexemes import Reading
from fstlearn.model.model import ModelData
from fstlearn.model.sentences import Sentence, Word, words_of
from fstlearn.model.tags import LEMMA_MARK, NO_TAG, first_part

ReaderWithout = Callable[[set[str]], Callable[[str], list[Reading]]]
"""Given some normalized words, it makes a guesser of readings that has never seen them."""

UNTAGGED = -1
"""This stands for the tag of a word that the treebank gives none."""
GUESSERS = 2
"""So many guessers are made, each without its share of the words that only one block has."""


class TaggerTraining:
    def __init__(self, model: ModelData, sentences: Sequence[Sentence]) -> None:
        self._model, self._sentences = model, sentences
        self.key = cache(model.lexicon.normalization._replace(keep_case=False).__call__)
        counts = Counter(w for x in model.lexicon.sentences for w in words_of(x))
        self._counts = counts + self._beyond_sentences(counts)
        tags = Counter(word.tag for word in self._counts.elements())
        self.tags = [tag for tag, _ in tags.most_common() if tag != NO_TAG]
        self._numbers = {tag: number for number, tag in enumerate(self.tags)}
        self._rows = {
            word: (self.key(word.form), self.key(LEMMA_MARK.sub("", word.lemma)))
            for word in self._counts
            if word.tag != NO_TAG
        }

    def _beyond_sentences(self, written: Counter[Word]) -> Counter[Word]:
        """What tables in the sentences' notation add to their counts."""
        lexicon, counts = self._model.lexicon, Counter[tuple[str, str, str]]()

        def alike(lemma: str, form: str, tag: str) -> tuple[str, str, str]:
            return "".join(filter(str.isalnum, self.key(lemma))), lexicon.normalization(form), tag

        for (form, lemma, tag), tokens in written.items():
            counts[alike(lemma, form, tag)] += tokens
        parts = {first_part(tag) for _, _, tag in counts}
        fused = {self.key(x.text) for own in lexicon.sentences for x in own if x.words[1:]}
        return +Counter(
            {
                Word(form, lemma, tag): lexicon.uses.get(row, 1) - counts[alike(*row)]
                for row in lexicon.teaching
                for lemma, form, tag in [row]
                if first_part(tag) in parts and self.key(form) not in fused
            }
        )

    def vocabulary(self, without: Sequence[Sentence] = ()) -> list[Seen]:
        counts = self._counts - Counter(w for own in without for w in words_of(own))
        return [
            Seen(keys[0], word.form, self._numbers[word.tag], word.lemma, keys[1], tokens)
            for word, tokens in counts.most_common()
            if (keys := self._rows.get(word))
        ]

    @cached_property
    def blocks(self) -> list[tuple[Sequence[Sentence], Vocabulary]]:
        """Each with the vocabulary of the others."""
        return [(block, Vocabulary(self.vocabulary(block))) for block in blocks(self._sentences)]

    def held_out(self, reader_without: ReaderWithout) -> dict[str, list[Reading]]:
        """By form, the readings of the words that only one block has."""
        forms = {
            word.form: key
            for block, others in self.blocks
            for word in dict.fromkeys(word for own in block for word in words_of(own))
            if (key := self.key(word.form)) not in others.words
        }
        readings: dict[str, list[Reading]] = {}
        for share in range(GUESSERS):
            own = [x for x, key in forms.items() if zlib.crc32(key.encode()) % GUESSERS == share]
            normal = {form: self._model.lexicon.normalization(form) for form in own}
            read = reader_without(set(normal.values()))
            readings |= {form: read(word) for form, word in normal.items()}
        return readings

    def train(self, readings: Mapping[str, Sequence[Reading]]) -> tuple[Weights, Weights]:
        for_tags: list[list[Example]] = []
        for_lemmas: list[list[Example]] = []
        for block, others in self.blocks:
            tag_slots = TagSlots(self.tags, others, self.key, readings.__getitem__)
            lemma_slots = LemmaSlots(self.tags, others)
            for words in map(words_of, block):
                types = [tag_slots.type(word.form) for word in words]
                golds = [self._numbers.get(word.tag, UNTAGGED) for word in words]
                slots = zip(tag_slots(types), types, golds, strict=True)
                runs = groupby(slots, lambda found: found[2] == UNTAGGED)
                for_tags += [[_example(*x) for x in run] for untagged, run in runs if not untagged]
                for place, (word, x, tag) in enumerate(zip(words, types, golds, strict=True)):
                    if tag != UNTAGGED and not lemma_slots.given(x, tag):
                        lemmas, slot = lemma_slots(x, tag, not place)
                        if word.lemma in lemmas:
                            for_lemmas.append([(*slot, lemmas.index(word.lemma))])
        return trained(list(map(labels, self.tags)), for_tags), trained(NO_LABELS, for_lemmas)


def _example(slot: Slot, word: Type, tag: int) -> Example:
    return (*slot, word.tags.index(tag)) if tag in word.tags else (*slot[:2], True, ~tag)
