"""The transcription in an ELAN file, with its morphemes. Tiers are told by their names."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from fstlearn.corpus.layout import MORPHEME_TIERS, TEXT_TIERS
from fstlearn.corpus.source import Source
from fstlearn.corpus.xml import elements
from fstlearn.errors import notice

_KINDS = {
    "other": r"ref|id|segnum|gls|gl|ge|g[nr]|gloss\w*|ft\w?|f[en]|free|transl\w*|tr[aeo]d\w*"
    r"|ps|pos|msa|nt|notes?|comments?|title|type|hn|lit|ipa|ph|phon\w*|gestures?",
    "morphemes": "|".join([*MORPHEME_TIERS, r"morphemes?|morphs|segmentation"]),
    "words": r"wd|w|words?|mot|tokens?",
    "text": "|".join(
        [*TEXT_TIERS, r"transcri\w*|trs|orth\w*|utterances?|phrase|sentences?|speech"]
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


def elan_bundles(source: Source) -> Iterator[tuple[str, str]]:
    """Each word, or else each utterance, with its morphemes."""
    tiers, slots = _tiers(source)
    children: dict[str, list[Tier]] = defaultdict(list)
    for tier in tiers:
        children[tier.parent].append(tier)

    def spoken(tier: Tier) -> Tier | None:
        """The finest tier of text at or under this one. One of no kind must be the top."""
        is_text = bool(tier.notes) and (
            tier.kind in ("words", "text") or not (tier.kind or tier.parent)
        )
        for child in sorted(children[tier.name], key=lambda x: x.kind != "words"):
            # What has one annotation for each of the text's is mostly a translation.
            is_finer = len(child.notes) > len(tier.notes) or any(
                x.kind == "morphemes" for x in children[child.name]
            )
            may_be = child.kind == "words" or (
                child.kind != "morphemes" and (is_finer or not is_text)
            )
            if may_be and (found := spoken(child)):
                return found
        return tier if is_text else None

    read = []
    for tier in filter(None, map(spoken, children[""])):
        cut = [x for x in children[tier.name] if x.kind == "morphemes" and x.notes][:1]
        morphemes = _by_parent(cut[0], tier, slots) if cut else {}
        read += [found.name for found in (tier, *cut)]
        for note in tier.notes:
            yield note.text, " ".join(_joined(morphemes.get(note.id, []), note.text))
    if rest := [tier.name for tier in tiers if tier.notes and tier.name not in read]:
        notice(
            f"{source.name}: tiers read: {', '.join(read) or 'none'}; not read: {', '.join(rest)}"
        )


def _tiers(source: Source) -> tuple[list[Tier], dict[str, int]]:
    """With the place of each time slot in their order."""
    tiers, slots = [], dict[str, int]()
    for element in elements(source, ("TIME_SLOT", "TIER")):
        if element.tag == "TIME_SLOT":
            slots[element.get("TIME_SLOT_ID", "")] = len(slots)
            continue
        notes = [
            Note(
                x.get("ANNOTATION_ID", ""),
                text,
                x.get("ANNOTATION_REF", ""),
                x.get("TIME_SLOT_REF1", ""),
            )
            for x in element.findall("ANNOTATION/*")
            if (text := " ".join(x.findtext("ANNOTATION_VALUE", "").split()))
        ]
        name, parent = element.get("TIER_ID", ""), element.get("PARENT_REF", "")
        kind = _kind(name.partition("@")[0]) or _kind(element.get("LINGUISTIC_TYPE_REF", ""))
        tiers.append(Tier(name, parent, kind, notes))
    return tiers, slots


def _kind(name: str) -> str:
    """FLEx's tiers are named like A_morph-txt-swh, where the last part is a language."""
    words = re.split(r"[\W_]+", re.sub(r"(-txt)-.*", r"\1", name.lower()))
    return next((k for k, x in _KINDS.items() if any(re.fullmatch(x, word) for word in words)), "")


def _by_parent(tier: Tier, parent: Tier, slots: dict[str, int]) -> dict[str, list[str]]:
    starts = sorted((slots.get(note.slot, 0), note.id) for note in parent.notes)
    found: dict[str, list[str]] = defaultdict(list)
    for note in tier.notes:
        during = bisect_right(starts, slots.get(note.slot, 0), key=lambda start: start[0]) - 1
        found[note.parent or starts[during][1]].append(note.text)
    return found


def _joined(morphemes: list[str], text: str) -> list[str]:
    """With hyphens between one word's morphemes, if they have none."""
    is_bare = " " not in text and not re.search("[-=~]", "".join(morphemes))
    return ["-".join(morphemes)] if is_bare else morphemes
