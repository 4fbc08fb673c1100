"""The words of FLEx's interlinear XML, with their morphemes and glosses."""

from collections import Counter
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from fstlearn.corpus.ledger import Ledger
from fstlearn.corpus.source import Source
from fstlearn.corpus.xml import elements, is_audio
from fstlearn.errors import FstlearnError, notice
from fstlearn.model.glossed import (
    JOINERS,
    Glossed,
    GlossedWord,
    Languages,
    Manner,
    Morph,
    bare,
    is_prefix,
)

_PREFIXES, _SUFFIXES = ("prefix", "proclitic"), ("suffix", "enclitic")
_EITHER = ("infix", "circumfix")


def flex_tokens(source: Source, ledger: Ledger, kept: Glossed) -> Iterator[tuple[str, list[str]]]:
    """An analysis that nobody has approved is left out. The phrases are added to `kept`."""
    chunks, name = list(source.chunks()), source.name
    languages = writing_systems(elements(chunks, name, ["word"]), kept.languages, name)
    kept.settle(languages.applied(Manner()))
    phrase: list[GlossedWord] = []
    for word in elements(chunks, name, ["word", "phrase"]):
        if is_phrase(word):
            if not phrase:  # FLEx has not yet parted its text into words.
                yield from ((x, []) for x in item_text(word, "txt", languages.language).split())
            kept.add(phrase, translation(word, languages))
            phrase = []
        elif not _spellings(word):
            phrase[-1:] = [x._replace(text=x.text + punctuation(word)) for x in phrase[-1:]]
        else:
            parts = item_text(word, "txt", languages.language).split()
            morphs = word.findall("morphemes[1]/morph") if len(parts) == 1 else []
            if not parts:
                ledger.words["in another writing system"] += 1
            elif morphs and is_guess(word.find("morphemes")):
                ledger.words["unapproved analyses"] += 1
                morphs = []
            phrase += [GlossedWord(x, glossed(morphs, languages)) for x in parts]
            yield from ((part, _morphemes(morphs, languages.language)) for part in parts)


def writing_systems(words: Iterable[Element], stated: Languages, name: str) -> Languages:
    """Those that are stated, or else the commonest, of the words and of their glosses."""
    spoken, meant = Counter[str](), Counter[str]()
    for word in (word for word in words if not is_phrase(word)):
        spoken.update([x.get("lang", "") for x in _spellings(word) if _text(x)])
        glosses = word.findall("morphemes/morph/item[@type='gls']")
        meant.update([x.get("lang", "") for x in glosses if _text(x)])
    if stated.language and any(spoken) and stated.language not in spoken:
        raise FstlearnError(f"{name}: its words are in {', '.join(spoken)}, not {stated.language}")
    chosen = []
    for code, used, what, flag in zip(
        stated,
        (spoken, meant),
        ("words", "glosses"),
        ("--language", "--gloss-language"),
        strict=True,
    ):
        chosen.append(code or max(used, key=used.__getitem__, default=""))
        if others := ", ".join([x for x in used if x not in ("", chosen[-1])]):
            notice(f"{name}: {what} are read in {chosen[-1]}, and not in {others}; {flag} chooses")
    return Languages(*chosen)


def is_phrase(element: Element) -> bool:
    """Some versions of FLEx call a phrase a word, too."""
    return element.tag == "phrase" or element.find("words") is not None


def is_guess(element: Element | None) -> bool:
    return element is not None and element.get("analysisStatus", "").startswith("guess")


def punctuation(word: Element) -> str:
    return "".join(word.findtext("item[@type='punct']", "").split())


def translation(phrase: Element, languages: Languages) -> str:
    return item_text(phrase, "gls", languages.gloss_language) or item_text(phrase, "gls", "")


def _spellings(word: Element) -> list[Element]:
    return [x for x in word.findall("item[@type='txt']") if not is_audio(x.get("lang"))]


def _form(morph: Element, language: str) -> str:
    """A morph's citation form is its underlying one; but a circumfix is cited with both halves."""
    written, cited = (item_text(morph, kind, language).lstrip("*") for kind in ("txt", "cf"))
    return written if " " in cited or "..." in cited else cited or written


def glossed(morphs: list[Element], languages: Languages) -> tuple[Morph, ...]:
    """In FLEx's order. An infix or a circumfix's half is marked on the side of the root."""
    found: list[Morph] = []
    for morph in morphs:
        form, kind = "_".join(_form(morph, languages.language).split()), morph.get("type", "")
        if not form.strip(JOINERS):
            return ()
        sign, has_root = "=" if "clitic" in kind else "-", not all(is_prefix(x) for x, _ in found)
        if kind in _PREFIXES or (kind in _EITHER and not has_root):
            form = bare(form) + sign
        elif kind in (*_SUFFIXES, *_EITHER):
            form = sign + bare(form)
        gloss = item(morph, "gls", languages.gloss_language)
        said = "" if gloss is None or is_guess(gloss) else _text(gloss)
        found.append(Morph(form, ".".join(bare(said).split())))
    return tuple(found)


def _morphemes(morphs: list[Element], language: str) -> list[str]:
    """An infix counts as a prefix or a suffix, and a root that it cuts in two stands once."""
    found: list[str] = []
    roots: list[str] = []
    before = ""
    for morph in morphs:
        form, kind = _form(morph, language), morph.get("type", "")
        if not (plain := form.strip(JOINERS)):
            return []
        if kind in _PREFIXES or (kind in _EITHER and not roots):
            found.append(plain + "-")
        elif kind in (*_SUFFIXES, *_EITHER):
            found.append("-" + plain)
        elif before == "infix" and roots and found[-1][0] == "-" and found[-2] == roots[-1]:
            infix, start = found.pop(), found.pop()
            found += [infix[1:] + "-", form if start == form else start + form]
        else:
            found.append(form)
            roots += [form] * (form == plain)
        before = kind
    return found


def item(element: Element, kind: str, language: str) -> Element | None:
    """The first of its kind in that language; or in any, if none is named."""
    items = (x for x in element.findall(f"item[@type='{kind}']") if not is_audio(x.get("lang")))
    return next((x for x in items if not language or x.get("lang", language) == language), None)


def item_text(element: Element, kind: str, language: str) -> str:
    found = item(element, kind, language)
    return "" if found is None else _text(found)


def _text(item: Element) -> str:
    runs = item.findall("run")
    return "".join([text for part in runs or [item] for text in part.itertext()]).strip()
