"""Glossing an ELAN file in place. Its annotations keep their ids and their times."""

from collections.abc import Sequence
from itertools import islice

from fstlearn.context.formats.filling import filled, is_uncut, with_gaps
from fstlearn.context.glosser import Glosser
from fstlearn.corpus.glossed.elan import Speaker, Stretch, Tier, Transcript
from fstlearn.corpus.glossed.elan_editor import ASSOCIATION, SUBDIVISION, Editor
from fstlearn.corpus.glossed.tiers import Aligned, aligned
from fstlearn.corpus.xml import Document
from fstlearn.errors import FstlearnError, notice
from fstlearn.model.glossed import BLANK, GlossedWord


def complete(file: Document, glosser: Glosser) -> None:
    """Give each transcription tiers of words, morphemes and glosses, and fill what those lack."""
    editor, before = Editor(file), Transcript(file.root.iter())
    if not (speakers := [_with_tiers(x, before, editor) for x in list(before.speakers())]):
        raise FstlearnError(f"{file.name}:1: it has no tier of text, such as one named tx")
    transcript, left = Transcript(file.root.iter()), 0
    for names in speakers:
        text, above, cut, glossed, free = (transcript.tiers.get(name) for name in names)
        assert text and cut and glossed
        own = {note.id for note in text.notes}
        for stretches, translation in transcript.phrases(Speaker(text, above, cut, glossed, free)):
            words = [
                _words(x, glossed.parent == cut.name) if x.note.id in own else [] for x in stretches
            ]
            given = with_gaps(word for found in words for word in found)
            guesses = (guess.word for guess in glosser.completed(given, translation))
            for stretch, found in zip(stretches, words, strict=True):
                guessed = list(islice(guesses, len(found)))
                left += not (
                    found and _fill(stretch, found, guessed, cut, glossed, editor, glosser)
                )
    if left:
        cause = "their tiers do not line up, or need times"
        notice(f"{file.name}: {left:,} annotations are left as they were: {cause}", warning=True)


def _with_tiers(speaker: Speaker, transcript: Transcript, editor: Editor) -> list[str]:
    """The names of the speaker's tiers, once those that it lacked have been made. An empty tier
    of the right kind is used, as from a template. Each utterance gets its words."""

    def child(parent: str, kind: str, name: str, constraint: str) -> str:
        empty = transcript.of_kinds(transcript.tiers.get(parent), kind)
        return empty[0].name if empty else editor.add_tier(name, parent, kind, constraint)

    text, above, cut, glossed, free = (tier.name if tier else "" for tier in speaker)
    if speaker.text.kind != "words" and not transcript.of_kinds(speaker.text, "morphemes"):
        above, text = text, child(text, "words", "wd", SUBDIVISION)
    cut = cut or child(text, "morphemes", "mb", SUBDIVISION)
    glossed = glossed or child(cut, "glosses", "ge", ASSOCIATION)
    if above and transcript.tiers[above].kind in ("text", ""):
        words = transcript.by_parent(transcript.tiers.get(text))
        for note in transcript.tiers[above].notes:
            own = words.get(note.id, [])
            if note.text and not own[1:] and not any(x.text for x in own):
                editor.put(text, note.id, [x.id for x in own], note.text.split())
    return [text, above, cut, glossed, free]


def _words(stretch: Stretch, is_under: bool) -> list[Aligned]:
    """With the tokens of its morphs' annotations as their pieces; none if those do not fit."""
    text, glosses = stretch.note.text, list[str]()
    pieces = [piece for note in stretch.morphs for piece in (note.text or BLANK).split()]
    for note, own in zip(stretch.morphs, stretch.glosses, strict=False):
        tokens, count = " ".join([x.text for x in own]).split(), len(note.text.split())
        glosses += tokens or [""] * count if count > 1 else [".".join(tokens)]
    if not is_under:
        glosses = [token for note in stretch.beside for token in (note.text or BLANK).split()]
        glosses = glosses if any(x.text for x in stretch.beside) else [""] * len(pieces)
    if not any(glosses) and not stretch.morphs[1:] and not any(x.text for x in stretch.morphs):
        return [Aligned(word, [BLANK], [""], n) for n, word in enumerate(text.split())]
    if len(glosses) != len(pieces):
        return []
    words = aligned(text, " ".join(pieces), "") if " " in text else [Aligned(text, pieces, [])]
    return [x._replace(glosses=glosses[x.start : x.start + len(x.pieces)]) for x in words or ()]


def _fill(
    stretch: Stretch,
    words: Sequence[Aligned],
    guesses: Sequence[GlossedWord],
    cut: Tier,
    glossed: Tier,
    editor: Editor,
    glosser: Glosser,
) -> bool:
    """Whether it could be done."""
    morphs, is_under = [note.id for note in stretch.morphs], glossed.parent == cut.name
    is_new = all(map(is_uncut, words)) and not morphs[1:]
    is_divided = is_new and editor.divides(cut.name, morphs)
    pieces = [piece for note in stretch.morphs for piece in (note.text or BLANK).split()]
    pairs = {n: (piece, piece) for n, piece in enumerate(pieces) if not is_new}
    for word, guess in zip(words, guesses, strict=True):
        if guess.morphs or not is_new:
            pairs |= enumerate(filled(word, guess, glosser, is_divided), word.start)
    forms, glosses = (" ".join([pair[n] for pair in pairs.values()]).split() for n in (0, 1))
    if not forms:
        return True
    if is_new:
        morphs = editor.put(cut.name, stretch.note.id, morphs, forms)
        sizes = [1] * len(forms) if is_divided else [len(forms)] * len(morphs)
    else:
        sizes, rest = [len((note.text or BLANK).split()) for note in stretch.morphs], iter(forms)
        for note, size in zip(stretch.morphs, sizes, strict=True):
            editor.set(note.id, " ".join(islice(rest, size)))
    if not is_under:
        return bool(
            editor.put(glossed.name, stretch.note.id, [x.id for x in stretch.beside], glosses)
        )
    rest, under = iter(glosses), [*stretch.glosses, *[[]] * len(morphs)]
    for morph, size, own in zip(morphs, sizes, under, strict=False):
        gloss = " ".join(islice(rest, size))
        if gloss != ".".join(" ".join([x.text for x in own]).split()) and not own[1:]:
            editor.put(glossed.name, morph, [x.id for x in own], [gloss])
    return bool(morphs)
