"""The transcription in an ELAN file, with morphemes and glosses. Tiers are told by name."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from fstlearn.corpus.glossed.toolbox import MORPHEMES, NAMES, TEXT
from fstlearn.corpus.xml import elements
from fstlearn.errors import notice
from fstlearn.model.glossed import BLANK

_KINDS = {
    "other": r"ref|id|segnum|ps|pos|msa|nt|notes?|comments?|title|type|hn|lit|ipa|ph|phon\w*"
    r"|gestures?",
    "translation": r"ft\w?|f[en]|free|transl\w*|tr[aeo]d\w*",
    "glosses": r"gls|gl|ge|g[nr]|gloss\w*",
    "morphemes": "|".join([*NAMES[MORPHEMES], r"morphemes?|morphs|segmentation"]),
    "words": r"wd|w|words?|mot|tokens?",
    "text": "|".join(
        [*NAMES[TEXT], r"transcri\w*|trs|orth\w*|utterances?|phrase|sentences?|speech"]
    ),
}


class Note(NamedTuple):
    id: str
    text: str
    parent: str
    """The annotation that it refers to, if it has no times of its own."""
    slot: str


class Tier(NamedTuple):
    name: str
    parent: str
    kind: str
    notes: list[Note]

    @property
    def size(self) -> int:
        """How many of its annotations are not empty."""
        return sum([bool(note.text) for note in self.notes])


class Speaker(NamedTuple):
    """The tiers that belong to one transcription."""

    text: Tier
    """The finest: of words, or else of utterances."""
    utterances: Tier | None
    """The tier above, if `text` has words."""
    morphemes: Tier | None
    glosses: Tier | None
    """Under the morphemes, or else beside them."""
    translations: Tier | None


class Stretch(NamedTuple):
    """An annotation of a word or of a whole utterance, with those under it."""

    note: Note
    morphs: list[Note]
    glosses: list[list[Note]]
    """For each morph, if the glosses stand under the morphs."""
    beside: list[Note]
    """The glosses, if they stand beside the morphs."""

    def tiers(self) -> tuple[str, str, str]:
        """Text, morphemes and glosses as lines. An empty annotation leaves a placeholder."""
        if not any(x.text for x in self.morphs):
            return self.note.text, "", ""
        forms = [x.text or BLANK for x in self.morphs]
        is_bare = " " not in self.note.text and not re.search("[-=~]", "".join(forms))
        meanings = [x.text or BLANK for x in self.beside]
        for form, own in zip(forms, self.glosses, strict=False):
            meanings.append((" " if " " in form else ".").join(_text(own).split()) or BLANK)
        sign = "-" if is_bare else " "
        return self.note.text, sign.join(forms), sign.join(meanings)


class Transcript:
    """The tiers of a file, and how they hang together."""

    def __init__(self, parts: Iterable[Element]) -> None:
        """`parts` are the file's time slots and tiers."""
        self.tiers: dict[str, Tier] = {}
        self._slots: dict[str, int] = {}
        for element in parts:
            if element.tag == "TIME_SLOT":
                self._slots[element.get("TIME_SLOT_ID", "")] = len(self._slots)
            elif element.tag == "TIER":
                tier = _tier(element)
                self.tiers.setdefault(tier.name or " ", tier._replace(name=tier.name or " "))

    def speakers(self) -> Iterator[Speaker]:
        for tier in filter(None, map(self._spoken, self._children(""))):
            parent = self.tiers.get(tier.parent)
            above = parent if tier.kind == "words" else None
            cut = self.under(tier, "morphemes")
            glossed = cut and (self.under(cut, "glosses") or self.under(tier, "glosses"))
            whole = next((x for x in (tier, parent) if self.under(x, "translation")), above)
            free = self.under(above, "translation") or self.under(whole, "translation", "glosses")
            yield Speaker(tier, above, cut, glossed, free)

    def under(self, tier: Tier | None, *kinds: str) -> Tier | None:
        """The first child of such a kind that is not empty."""
        return next((x for x in self.of_kinds(tier, *kinds) if x.size), None)

    def of_kinds(self, tier: Tier | None, *kinds: str) -> list[Tier]:
        children = self._children(tier.name) if tier else []
        return [x for kind in kinds for x in children if x.kind == kind]

    def phrases(self, speaker: Speaker) -> Iterator[tuple[list[Stretch], str]]:
        """Each utterance's stretches, and its translation."""
        text, above, cut, glossed, free = speaker
        is_under = bool(cut and glossed and glossed.parent == cut.name)
        morphs, glosses, translations = map(self.by_parent, (cut, glossed, free))
        words = self.by_parent(text) if above else {}
        is_spoken = not above or above.kind in ("text", "")
        for whole in (above or text).notes:
            # An utterance that has not yet been parted into words stands for itself.
            notes = [x for x in words.get(whole.id, ()) if x.text] or [whole] * is_spoken
            stretches = []
            for note in (note for note in notes if note.text):
                own = morphs.get(note.id, [])
                under = [glosses.get(x.id, []) for x in own if is_under]
                stretches.append(Stretch(note, own, under, glosses.get(note.id, [])))
            if stretches:
                said = (translations.get(x) for x in (whole.id, notes[0].id, whole.parent))
                yield stretches, _text(next(filter(None, said), []))

    def by_parent(self, tier: Tier | None) -> dict[str, list[Note]]:
        """A tier's annotations, by the one that each refers to, or during which it begins."""
        found: dict[str, list[Note]] = defaultdict(list)
        if tier and (parent := self.tiers.get(tier.parent)) and parent.notes:
            starts = sorted((self._slots.get(note.slot, 0), note.id) for note in parent.notes)
            for note in tier.notes:
                during = bisect_right(starts, self._slots.get(note.slot, 0), key=lambda x: x[0])
                found[note.parent or starts[during - 1][1]].append(note)
        return found

    def _children(self, name: str) -> list[Tier]:
        return [tier for tier in self.tiers.values() if tier.parent == name]

    def _spoken(self, tier: Tier) -> Tier | None:
        """The finest tier of text at or under this one. One of no kind must be the top."""
        is_text = tier.size and (tier.kind in ("words", "text") or not (tier.kind or tier.parent))
        for child in sorted(self._children(tier.name), key=lambda x: x.kind != "words"):
            # What has one annotation for each of the text's is mostly a translation.
            is_finer = child.size > tier.size or self.of_kinds(child, "morphemes")
            may_be = child.kind == "words" or (
                child.kind != "morphemes" and (is_finer or not is_text)
            )
            if may_be and (found := self._spoken(child)):
                return found
        return tier if is_text else None


def elan_phrases(
    chunks: Iterable[str], name: str
) -> Iterator[tuple[list[tuple[str, str, str]], str]]:
    """Each utterance's words, or else all of it, with morphemes and glosses; and a translation."""
    transcript, read = Transcript(elements(chunks, name, ("TIME_SLOT", "TIER"))), []
    for speaker in transcript.speakers():
        read += [tier.name for tier in speaker if tier]
        for stretches, translation in transcript.phrases(speaker):
            yield [stretch.tiers() for stretch in stretches], translation
    if rest := [x.name for x in transcript.tiers.values() if x.size and x.name not in read]:
        notice(f"{name}: tiers read: {', '.join(read) or 'none'}; not read: {', '.join(rest)}")


def _tier(element: Element) -> Tier:
    notes = [
        Note(
            x.get("ANNOTATION_ID", ""),
            " ".join(x.findtext("ANNOTATION_VALUE", "").split()),
            x.get("ANNOTATION_REF", ""),
            x.get("TIME_SLOT_REF1", ""),
        )
        for x in element.findall("ANNOTATION/*")
    ]
    name, parent = element.get("TIER_ID", ""), element.get("PARENT_REF", "")
    kind = _kind(name.partition("@")[0]) or _kind(element.get("LINGUISTIC_TYPE_REF", ""))
    return Tier(name, parent, kind, notes)


def _kind(name: str) -> str:
    """FLEx's tiers are named like A_morph-txt-swh, where the last part is a language."""
    words = re.split(r"[\W_]+", re.sub(r"(-txt)-.*", r"\1", name.lower()))
    return next((k for k, x in _KINDS.items() if any(re.fullmatch(x, word) for word in words)), "")


def _text(notes: list[Note]) -> str:
    return " ".join([note.text for note in notes if note.text])
