"""Glossed phrases as FLEx's interlinear XML: a new document, or additions to one.

FLEx's importer keeps a word's morphemes only if they are marked `humanApproved`, and for a word
form that is new to it only if the word has a gloss of its own. It keeps a phrase's notes. So an
approved word gets that gloss, and a guess is repeated in a note, where the linguist can see it.
"""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from fstlearn.context.glosser import UNCUT, Glosser, Guess
from fstlearn.corpus.glossed import flex
from fstlearn.corpus.xml import Document, insert, writable
from fstlearn.model.glossed import (
    BLANK,
    GlossedWord,
    Languages,
    Manner,
    Morph,
    Phrase,
    bare,
    is_placeholder,
    is_prefix,
    is_suffix,
)
from fstlearn.model.orthography import Orthography

APPROVED, GUESS = "humanApproved", "guess"


def document(paragraphs: Iterable[str], manner: Manner) -> Iterator[str]:
    title = tostring(_item("title", manner.gloss_language, "Glossed by fstlearn"), "unicode")
    yield '<?xml version="1.0" encoding="utf-8"?>\n<document version="2">\n<interlinear-text>\n'
    yield f"{title}\n<paragraphs>\n"
    yield from paragraphs
    spoken, glossed = escape(manner.language), escape(manner.gloss_language)
    languages = f'<language lang="{spoken}" vernacular="true"/><language lang="{glossed}"/>'
    yield f"</paragraphs>\n<languages>{languages}</languages>\n</interlinear-text>\n</document>\n"


class Writer(NamedTuple):
    manner: Manner
    spelling: Orthography
    approves: bool
    """Whether the user has asked for guesses to be marked as approved."""

    def paragraph(self, guesses: Sequence[Guess], translation: str) -> str:
        phrase, manner, unapproved = Element("phrase"), self.manner, []
        phrase.append(_item("txt", manner.language, " ".join([x.word.text for x in guesses])))
        words = SubElement(phrase, "words")
        words.text = "\n"
        for guess in guesses:
            for element in self._words(guess.word.text):
                element.tail = "\n"
                words.append(element)
                if element[0].get("type") == "txt":
                    unapproved += self._add_analysis(element, guess)
        if translation:
            phrase.append(_item("gls", manner.gloss_language, translation))
        self._add_note(phrase, unapproved)
        return f"<paragraph><phrases>{tostring(phrase, 'unicode')}</phrases></paragraph>\n"

    def complete(self, file: Document, glosser: Glosser) -> None:
        """Gloss its words that have no analysis, and its morphemes that have no gloss."""
        languages = Languages(self.manner.language, self.manner.gloss_language)
        for phrase in list(filter(flex.is_phrase, file.root.iter())):
            if phrase.find("words/word") is None and (text := _text(phrase, languages)):
                if (words := phrase.find("words")) is None:
                    words = insert(phrase, len(phrase), Element("words"))
                words.extend([x for token in text.split() for x in self._words(token)])
            given, unapproved = _given_words(phrase, languages), []
            said = flex.translation(phrase, languages)
            guesses = glosser.completed([word for _, word in given], said)
            for (element, word), guess in zip(given, guesses, strict=True):
                if morphs := element.findall("morphemes[1]/morph"):
                    if not flex.is_guess(element.find("morphemes")):
                        unapproved += self._add_glosses(morphs, guess.word)
                elif word.morphs:
                    unapproved += self._add_analysis(element, guess)
            self._add_note(phrase, unapproved)
        for listed in file.root.iter("languages"):
            if all(x.get("lang") != languages.gloss_language for x in listed):
                insert(listed, len(listed), Element("language", lang=languages.gloss_language))

    def _words(self, text: str) -> list[Element]:
        """FLEx has the punctuation at a word's edges as words of their own."""
        core = self.spelling.core(text)
        parts, found = text.partition(core) if core else (text, "", ""), []
        for kind, part in zip(("punct", "txt", "punct"), parts, strict=True):
            if part:
                found.append(Element("word"))
                found[-1].append(_item(kind, self.manner.language, part))
        return found

    def _add_analysis(self, element: Element, guess: Guess) -> list[GlossedWord]:
        """Returns the word if it is not approved. One with an unknown gloss never is."""
        word, language = guess.word, self.manner.gloss_language
        if not word.morphs or any(is_placeholder(form) for form, _ in word.morphs):
            return []
        is_known = not any(is_placeholder(gloss or BLANK) for _, gloss in word.morphs)
        status = APPROVED if is_known and (self.approves or not guess.is_guessed) else GUESS
        if (morphemes := element.find("morphemes")) is None:
            morphemes = insert(element, len(element), Element("morphemes"))
        morphemes.set("analysisStatus", status)
        morphemes.extend([self._morph(morph, status) for morph in word.morphs])
        if status == APPROVED and flex.item(element, "gls", language) is None:
            insert(element, len(element), _item("gls", language, word.gloss, status))
        return [word] * (status == GUESS)

    def _morph(self, morph: Morph, status: str) -> Element:
        """One whose meaning is not known has no gloss."""
        (form, gloss), kind = morph, "stem"
        if is_prefix(form):
            kind = "proclitic" if form[-1] == "=" else "prefix"
        elif is_suffix(form):
            kind = "enclitic" if form[0] == "=" else "suffix"
        element = Element("morph", type=kind)
        element.extend([_item(x, self.manner.language, form) for x in ("txt", "cf")])
        if not is_placeholder(gloss or BLANK):
            element.append(_item("gls", self.manner.gloss_language, bare(gloss), status))
        return element

    def _add_glosses(self, morphs: Sequence[Element], word: GlossedWord) -> list[GlossedWord]:
        """To morphemes that the linguist has approved. Returns the word if that adds a guess."""
        language, has_added = self.manner.gloss_language, False
        status = APPROVED if self.approves else GUESS
        pairs = zip(morphs, word.morphs, strict=True) if len(morphs) == len(word.morphs) else ()
        for morph, (_, gloss) in pairs:
            is_missing = is_placeholder(flex.item_text(morph, "gls", language) or BLANK)
            if is_missing and not is_placeholder(gloss or BLANK):
                if (blank := flex.item(morph, "gls", language)) is not None:
                    morph.remove(blank)
                insert(morph, len(morph), _item("gls", language, bare(gloss), status))
                has_added = True
        return [word] * (has_added and status == GUESS)

    def _add_note(self, phrase: Element, words: Sequence[GlossedWord]) -> None:
        if words:
            guesses = "; ".join([f"{word.cut} {word.gloss}" for word in words])
            note = _item("note", self.manner.gloss_language, f"fstlearn guesses: {guesses}")
            insert(phrase, len(phrase), note)


def languages_of(file: Document, stated: Languages, learned: Manner) -> Manner:
    """The file's own writing systems, unless they are stated. Glosses that were learned from a
    FLEx text keep their language."""
    default = Manner()
    if not stated.gloss_language and (
        learned.language != default.language or learned.gloss_language != default.gloss_language
    ):
        stated = stated._replace(gloss_language=learned.gloss_language)
    language, gloss_language = flex.writing_systems(file.root.iter("word"), stated, file.name)
    texts = (x.get("lang", "") for x in file.root.iterfind(".//phrase/item[@type='txt']"))
    return Languages(language or next(texts, ""), gloss_language).applied(learned)


def phrases(file: Document, languages: Languages) -> Iterator[Phrase]:
    """For writing in another format. A word whose analysis nobody has approved counts as uncut."""
    for phrase in filter(flex.is_phrase, file.root.iter()):
        given = [word for _, word in _given_words(phrase, languages)]
        words = [GlossedWord(x, word.morphs or UNCUT) for word in given for x in word.text.split()]
        words = words or [GlossedWord(x, UNCUT) for x in _text(phrase, languages).split()]
        yield Phrase(tuple(words), " ".join(flex.translation(phrase, languages).split()))


def _text(phrase: Element, languages: Languages) -> str:
    return flex.item_text(phrase, "txt", languages.language) or flex.item_text(phrase, "txt", "")


def _given_words(phrase: Element, languages: Languages) -> list[tuple[Element, GlossedWord]]:
    """Each with the punctuation beside it. One that has a space, or is in another writing system,
    has no morphemes to be guessed."""
    found: list[tuple[Element, GlossedWord]] = []
    opening = ""
    for element in phrase.findall("words/word"):
        text, signs = _text(element, languages), flex.punctuation(element)
        if text and not flex.is_phrase(element):
            morphs = flex.glossed(element.findall("morphemes[1]/morph"), languages)
            morphs = UNCUT if flex.is_guess(element.find("morphemes")) else morphs or UNCUT
            is_plain = len(flex.item_text(element, "txt", languages.language).split()) == 1
            found.append((element, GlossedWord(opening + text, morphs if is_plain else ())))
            opening = ""
        elif signs and found and not opening and unicodedata.category(signs[0]) not in ("Ps", "Pi"):
            found[-1] = found[-1][0], found[-1][1]._replace(text=found[-1][1].text + signs)
        else:
            opening += signs
    return found


def _item(kind: str, language: str, text: str, status: str = "") -> Element:
    item = Element("item", type=kind, lang=language)
    item.text = writable(text)
    if status:
        item.set("analysisStatus", status)
    return item
