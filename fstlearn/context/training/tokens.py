"""The choosers that cut running text as a treebank does: at gaps, and within multiword tokens."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from fstlearn.context.chooser import Example
from fstlearn.context.gaps import END, JOIN, PART, GapSlots
from fstlearn.context.multiword import Split, SplitSlots, lowered
from fstlearn.model.sentences import Sentence, Token


def written_tokens(sentence: Sentence, slots: GapSlots) -> Sentence:
    """Tokens that meet in the middle of a run of letters are one multiword token."""
    tokens: list[Token] = []
    for token in sentence:
        last = tokens[-1] if tokens else None
        if last and not last.is_spaced and all(map(slots.is_letter, last.text[-1] + token.text[0])):
            tokens[-1] = Token(last.text + token.text, last.words + token.words, token.is_spaced)
        else:
            tokens.append(token)
    return tuple(tokens)


def gap_examples(sentences: Sequence[Sentence], slots: GapSlots) -> Iterator[list[Example]]:
    chunks: list[tuple[str, dict[int, int]]] = []
    """Each with the gaps that are not JOIN, by their places."""
    for sentence in sentences:
        text, gaps = "", {}
        for place, token in enumerate(sentence, 1):
            text += token.text
            gaps[len(text)] = END if place == len(sentence) else PART
            if token.is_spaced or place == len(sentence):
                chunks.append((text, gaps))
                text, gaps = "", {}
    texts = ["", *(text for text, _ in chunks), ""]
    for before, (chunk, gaps), following in zip(texts, chunks, texts[2:], strict=False):
        if chunk.isalpha() or " " in chunk:
            continue
        atoms = slots.atoms(chunk)
        right = [gaps.get(end, JOIN) for end in accumulate(map(len, atoms))]
        found = slots(atoms, slots.place(before[-1:], chunk, following))
        pairs = list(zip(found, right, strict=True))
        if all(gap in options for (options, _), gap in pairs):
            yield [(*slot, options.index(gap)) for (options, slot), gap in pairs]


def split_rows(sentences: Iterable[Sentence]) -> list[tuple[object, ...]]:
    """As `SplitSlots` takes them."""
    splits = Counter(
        (lowered(text), Split.of(text, [word.form for word in words]))
        for sentence in sentences
        for text, words, _ in sentence
        if words[1:]
    )
    return [(token, times, *split) for (token, split), times in splits.most_common()]


def split_examples(sentences: Iterable[Sentence], slots: SplitSlots) -> Iterator[list[Example]]:
    for (text, words), times in Counter(x[:2] for own in sentences for x in own).items():
        if found := slots(text):
            ways = [list(map(lowered, way)) for way in found[0]]
            if (right := [lowered(word.form) for word in words]) in ways:
                yield from [[(*found[1], ways.index(right))]] * times.bit_length()
