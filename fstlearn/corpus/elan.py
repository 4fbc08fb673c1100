"""The transcription in an ELAN file, with morphemes and glosses. Tiers are told by name."""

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
    "other": r"ref|id|segnum|ps|pos|msa|nt|notes?|comments?|title|type|hn|lit|ipa|ph|phon\w*"
    r"|gestures?",
    "translation": r"ft\w?|f[en]|free|transl\w*|tr[aeo]d\w*",
    "glosses": r"gls|gl|ge|g[nr]|gloss\w*",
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


def elan_phrases(source: Source) -> Iterator[tuple[list[tuple[str, str, str]], str]]:
    """Each utterance's words, or else all of it, with morphemes and glosses; and a translation."""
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

    def under(tier: Tier | None, *kinds: str) -> Tier | None:
        found = (x for kind in kinds for x in children[tier.name] if x.kind == kind) if tier else ()
        return next((x for x in found if x.notes), None)

    read = []
    for tier in filter(None, map(spoken, children[""])):
        above = next((x for x in tiers if x.name == tier.parent and tier.kind == "words"), None)
        cut = under(tier, "morphemes")
        glossed = under(cut, "glosses")
        beside = under(tier, "glosses") if cut and not glossed else None
        parent = next((x for x in tiers if x.name == tier.parent), None)
        whole = next((x for x in (above, tier, parent) if under(x, "translation")), above)
        free = under(whole, "translation", "glosses")
        read += [found.name for found in (tier, cut, glossed, beside, free) if found]
        morphemes, glosses = _by_parent(cut, tier, slots), _by_parent(glossed, cut, slots)
        lines, translations = _by_parent(beside, tier, slots), _by_parent(free, whole, slots)
        phrases = _by_parent(tier, above, slots) if above else {x.id: [x] for x in tier.notes}
        for name, notes in phrases.items():
            stretches = []
            for note in notes:
                own = morphemes.get(note.id, [])
                meanings = [".".join(_text(glosses.get(x.id, [])).split()) or "***" for x in own]
                is_bare = " " not in note.text and not re.search("[-=~]", _text(own))
                sign = "-" if is_bare else " "
                line = sign.join(meanings) if glossed else _text(lines.get(note.id, []), sign)
                stretches.append((note.text, _text(own, sign), line))
            yield stretches, _text(translations.get(name) or translations.get(notes[0].parent, []))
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


def _by_parent(
    tier: Tier | None, parent: Tier | None, slots: dict[str, int]
) -> dict[str, list[Note]]:
    if not (tier and parent and parent.notes):
        return {x.id: [x] for x in tier.notes} if tier else {}
    starts = sorted((slots.get(note.slot, 0), note.id) for note in parent.notes)
    found: dict[str, list[Note]] = defaultdict(list)
    for note in tier.notes:
        during = bisect_right(starts, slots.get(note.slot, 0), key=lambda start: start[0]) - 1
        found[note.parent or starts[during][1]].append(note)
    return found


def _text(notes: list[Note], between: str = " ") -> str:
    return between.join([note.text for note in notes])
