"""Glossed phrases as FLEx's interlinear XML."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from fstlearn.model.glossed import UNKNOWN, GlossedWord, Manner, is_prefix, is_suffix
from fstlearn.model.orthography import Orthography

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def document(paragraphs: Iterable[str], manner: Manner) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="utf-8"?>\n<document version="2">\n<interlinear-text>\n'
    yield f"{_item('title', manner.gloss_language, 'Glossed by fstlearn')}\n<paragraphs>\n"
    yield from paragraphs
    spoken, glossed = escape(manner.language), escape(manner.gloss_language)
    languages = f'<language lang="{spoken}" vernacular="true"/><language lang="{glossed}"/>'
    yield f"</paragraphs>\n<languages>{languages}</languages>\n</interlinear-text>\n</document>\n"


def paragraph(
    words: Sequence[GlossedWord],
    translation: str,
    guessed: bool,
    manner: Manner,
    spelling: Orthography,
) -> str:
    lines, status = [], "guess" if guessed else "humanApproved"
    for word in words:
        core = spelling.core(word.text)
        before, _, after = word.text.partition(core) if core else (word.text, "", "")
        inside = _item("txt", manner.language, core)
        if word.morphs:
            morphs = "".join([_morph(*morph, status, manner) for morph in word.morphs])
            inside += f'<morphemes analysisStatus="{status}">{morphs}</morphemes>'
        items = (_item("punct", manner.language, x) if x else "" for x in (before, after))
        lines += [
            f"<word>{x}</word>\n" for x in (next(items), inside * bool(core), next(items)) if x
        ]
    free = _item("gls", manner.gloss_language, translation) if translation else ""
    phrase = f"<phrase><words>\n{''.join(lines)}</words>{free}</phrase>"
    return f"<paragraph><phrases>{phrase}</phrases></paragraph>\n"


def _morph(form: str, gloss: str, status: str, manner: Manner) -> str:
    """One whose meaning is not known has no gloss."""
    kind = "stem"
    if is_prefix(form):
        kind = "proclitic" if form[-1] == "=" else "prefix"
    elif is_suffix(form):
        kind = "enclitic" if form[0] == "=" else "suffix"
    items = _item("txt", manner.language, form) + _item("cf", manner.language, form)
    if gloss not in ("", UNKNOWN):
        items += _item("gls", manner.gloss_language, gloss, f' analysisStatus="{status}"')
    return f'<morph type="{kind}">{items}</morph>'


def _item(kind: str, language: str, text: str, more: str = "") -> str:
    content = escape(_NOT_XML.sub("\ufffd", text), quote=False)
    return f'<item type="{kind}" lang="{escape(language)}"{more}>{content}</item>'
