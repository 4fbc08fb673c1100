"""The signs in tables and glossed texts that are no letters."""

import re

from fstlearn.model.tags import LEMMA_MARK, NO_TAG, part_of_speech

_NO_LEMMA = re.compile(r"<[\w -]+>|@\w+@|#[A-Z/]+[#!?]|[\W_]*")
"""Such as <unknown>, @card@, and a spreadsheet's #NAME?."""
_NO_FORM = re.compile(r"#[A-Z/]+[#!?]?|[\W_]*")
"""A defective cell, such as #DEF# or a dash; or punctuation."""
_INFIX = re.compile(r"[<⟨]([^<>⟨⟩]+)[>⟩]")


def is_form(text: str) -> bool:
    return text.isalpha() or not _NO_FORM.fullmatch(text)


def is_placeholder(lemma: str) -> bool:
    return bool(lemma and _NO_LEMMA.fullmatch(lemma))


def plain_lemma(lemma: str, form: str) -> str:
    """Nothing for a placeholder; and without the marks between a compound's parts.

    >>> [plain_lemma(*x) for x in [("koti#maa", "kotimaassa"), ("EU#maa", "EU-maat"), ("=", "a")]]
    ['kotimaa', 'EU-maa', 'a']
    """
    if lemma.isalpha() or lemma == form:
        return lemma
    if _NO_LEMMA.fullmatch(lemma):
        return form if lemma == "=" else ""
    if "|" not in form and form[:2].lower() == lemma.rpartition("|")[2][:2].lower():
        lemma = lemma.partition("|")[0]  # Rivals, and not the parts of a compound.
    first, *parts = LEMMA_MARK.split(lemma)
    for mark, part in zip(LEMMA_MARK.findall(lemma), parts, strict=True):
        written = form[len(first) : len(first) + 1]
        first += (mark if mark in form else written if written in " -" else "") + part
    return first


def joined_tag(parts: list[str]) -> str:
    """The part of speech first, and in the notation of Universal Dependencies if any part has that.

    >>> joined_tag(["ind.prs", "", "VERB"]), joined_tag(["NOUN", "Number=Plur"])
    ('VERB;ind.prs', 'NOUN|Number=Plur')
    """
    said = [part for part in parts if part not in ("", NO_TAG, "-")]
    if len(said) < 2:
        return "".join(said)
    said.sort(key=lambda part: part_of_speech(part) != part)
    return ("|" if any("=" in part for part in said) else ";").join(dict.fromkeys(said))


def leipzig_pieces(word: str) -> list[str]:
    """A word that has <infixes> or ~reduplicants, as its morphemes with their affixes marked.

    An infix stands before its root, unless it is nearer the end. Of two copies the longer is the
    root, or else the first.

    >>> leipzig_pieces("s<um>ulat"), leipzig_pieces("nag-su~sulat-an")
    (['um-', 'sulat'], ['nag-', 'su-', 'sulat', '-an'])
    """
    if not _INFIX.search(word) and "~" not in word.strip("~"):
        return [word]
    morphs = [morph for morph in re.split("[-=]", word) if morph]
    at = next(n for n, morph in enumerate(morphs) if re.search("[<⟨~]", morph))
    copies = _INFIX.sub("", morphs[at]).split("~")
    root = copies.index(max(copies, key=len))
    before, after = [*morphs[:at], *copies[:root]], [*copies[root + 1 :]]
    for infix in _INFIX.finditer(morphs[at]):
        is_early = infix.start() <= len(morphs[at]) - infix.end() + 1
        before.insert(at, infix[1]) if is_early else after.append(infix[1])
    after += [re.sub("[<>⟨⟩]", "", morph) for morph in morphs[at + 1 :]]
    return [*(x + "-" for x in before if x), copies[root], *("-" + x for x in after if x)]
